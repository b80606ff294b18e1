package modelfile

import "bytes"

// maxSuspects bounds the memory spent on a model whose names all look odd.
const maxSuspects = 1000

// lpVariables finds names that are really a variable with punctuation stuck to
// it, such as "x," or "x–y", of which HiGHS would make a new variable. They
// are valid names, so one is refused only if x is a variable too.
type lpVariables struct {
	// costed has every variable, and tells whether it has a non-zero cost.
	costed   map[nameKey]bool
	suspects []suspect
}

type suspect struct {
	head   nameKey
	quoted string
	line   int
}

// use records a variable of the objective or a constraint.
func (v *lpVariables) use(name []byte, line int) nameKey {
	key, isNew := v.add(name)
	if isNew {
		head := bytes.TrimRight(name, ",;")
		if dash := bytes.IndexFunc(name, isDash); dash >= 0 {
			head = name[:dash]
		}
		v.suspect(name, head, line)
	}
	return key
}

// declare records a variable that is given a bound or a type.
func (v *lpVariables) declare(name []byte, line int) {
	if _, isNew := v.add(name); isNew {
		if separator := bytes.IndexAny(name, ",;"); separator >= 0 {
			v.suspect(name, name[:separator], line)
		}
	}
}

func (v *lpVariables) add(name []byte) (key nameKey, isNew bool) {
	key = keyOf(name)
	if _, known := v.costed[key]; known {
		return key, false
	}
	v.costed[key] = false
	return key, true
}

func (v *lpVariables) suspect(name, head []byte, line int) {
	if len(head) < len(name) && len(v.suspects) < maxSuspects {
		v.suspects = append(v.suspects, suspect{keyOf(head), quote(name), line})
	}
}

func (v *lpVariables) finish() error {
	for _, s := range v.suspects {
		if _, known := v.costed[s.head]; known {
			return faultAt(s.line, "HiGHS would make a new variable of %s: part names with spaces, and write a minus as -", s.quoted)
		}
	}
	return nil
}
