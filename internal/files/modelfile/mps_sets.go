package modelfile

// sets is what the named sets of RHS, RANGES or BOUNDS have shown. Some readers take the first set alone, and
// others ignore the names and keep the first of two values. They differ if a later set both replaces a value,
// so that it is an alternative and no mere label, and gives one that the first set lacks.
type sets struct {
	first          string
	replaces, adds bool
}

// isFirstSet reports whether set is the first of the current section.
func (p *mpsParser) isFirstSet(set string) bool {
	if p.sets[p.section] == nil {
		p.sets[p.section] = &sets{first: set}
	}
	return p.sets[p.section].first == set
}

// noteLaterSet takes in a value of a later set, and refuses a section that readers would differ on.
func (p *mpsParser) noteLaterSet(set string, replaces, adds bool) error {
	s := p.sets[p.section]
	s.replaces = s.replaces || replaces
	s.adds = s.adds || adds
	if s.replaces && s.adds {
		return p.fault("%s has the sets %s and %s, which disagree and cover different names: keep one of them",
			p.section, quote(s.first), quote(set))
	}
	return nil
}
