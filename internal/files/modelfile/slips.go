package modelfile

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// checkNames refuses a legal name that may as well be a slip, such as "x," or "−x" where x is a column.
// One that is both used and declared is meant, and gets only a warning.
func (m *model) checkNames(f format) error {
	unspaced := map[string]string{}
	for _, c := range m.columns {
		if f == formatLP {
			if err := m.checkLPName(c, unspaced); err != nil {
				return err
			}
		}
		if !m.mayBeSlip(c, f) {
			continue
		}
		first, _ := utf8.DecodeRuneInString(c.name)
		isIndented := isOddSpace(first) && !c.hasFactor
		if len(c.entries) == 0 || f == formatLP && (c.declaredAt == 0 || isIndented) {
			const advice = "part names with spaces, write signs in ASCII, and multiply brackets out"
			return faultAt(c.line, "%s would be a new variable: %s; or if it is one, give it a bound",
				quote(c.name), advice)
		}
		m.warn(c.line, "%s is read as a variable of its own", quote(c.name))
	}
	return nil
}

// checkLPName refuses a name that may be a number, or another name with spaces in its index.
// unspaced gathers the names that have spaces, by their spelling without them.
func (m *model) checkLPName(c column, unspaced map[string]string) error {
	if t := (token{text: c.name}); (t.isInfinity() || t.is("nan")) && !c.hasFactor && c.declaredAt == 0 {
		return faultAt(c.line, "%s is no finite number: if it is a variable, give it a coefficient or a bound",
			quote(c.name))
	}
	if !strings.Contains(c.name, " ") {
		return nil
	}
	key := strings.ReplaceAll(c.name, " ", "")
	other, taken := unspaced[key]
	if m.isColumn(key) {
		other, taken = key, true
	}
	if taken {
		return faultAt(c.line, "%s and %s differ only in spaces: write them alike, or rename one",
			quote(c.name), quote(other))
	}
	unspaced[key] = c.name
	return nil
}

// mayBeSlip reports whether c's name falls apart into other columns, numbers
// and punctuation.
func (m *model) mayBeSlip(c column, f format) bool {
	isOdd := func(r rune) bool { return r >= utf8.RuneSelf || strings.ContainsRune("(),;/"+operators, r) }
	if !strings.ContainsFunc(c.name, isOdd) && numberLength(c.name) == 0 {
		return false // spares most names the rest
	}
	plain, _ := plainText(c.name, formatMPS)
	if f == formatMPS {
		return plain != c.name && m.isColumn(strings.TrimSpace(plain))
	}
	if lpPools[strings.ToLower(plain)] != noPool {
		return true
	}
	plain = strings.TrimRight(plain, ",;")
	if strings.Count(plain, "(") != strings.Count(plain, ")") || strings.HasPrefix(plain, "(") {
		plain = strings.Trim(plain, "()")
	}
	// A comma within a name is usual, unless the name is in no expression.
	parts := splitOutsideIndices(plain, func(r rune) bool {
		return isDash(r) || strings.ContainsRune(" /≤≥×·"+operators, r) || len(c.entries) == 0 && (r == ',' || r == ';')
	})
	last, _ := utf8.DecodeLastRuneInString(plain)
	if (isDash(last) || strings.ContainsRune(operators, last)) && len(parts) > 0 {
		return false // as in the blood group O−
	}
	hasColumn := false
	for _, part := range parts {
		name := part[numberLength(part):]
		isHeading := lpKeywords[strings.ToLower(name)] != lpNone && strings.ContainsFunc(c.name, isOddSpace)
		if name != "" && (name == c.name || !m.isColumn(name) && !isHeading) {
			return false
		}
		hasColumn = hasColumn || name != ""
	}
	return hasColumn || c.name[0] >= utf8.RuneSelf
}

// splitOutsideIndices is strings.FieldsFunc, but for what stands in square brackets.
func splitOutsideIndices(name string, parts func(rune) bool) (fields []string) {
	depth, start := 0, 0
	for i, r := range name {
		switch {
		case r == '[':
			depth++
		case r == ']':
			depth--
		case depth == 0 && parts(r):
			fields, start = append(fields, name[start:i]), i+utf8.RuneLen(r)
		}
	}
	return slices.DeleteFunc(append(fields, name[start:]), func(field string) bool { return field == "" })
}

func digitsOf(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsDigit(r) {
			return r
		}
		return -1
	}, name)
}

// isMisspelling reports whether two names have a letter in common, and differ only in letter case and in one
// character that is added, replaced, or swapped with the next.
func isMisspelling(name, meant string) bool {
	a, b := []rune(strings.ToLower(name)), []rune(strings.ToLower(meant))
	sharesLetter := false
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		sharesLetter = sharesLetter || unicode.IsLetter(a[0])
		a, b = a[1:], b[1:]
	}
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		sharesLetter = sharesLetter || unicode.IsLetter(a[len(a)-1])
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	swapped := len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
	return sharesLetter && (swapped || len(a) <= 1 && len(b) <= 1)
}
