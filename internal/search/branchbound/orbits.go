package branchbound

import (
	"slices"

	"github.com/highsvpc/highs-vpc/internal/search/symmetry"
)

// Orbital branching (Ostrowski, Linderoth, Rossi and Smriglio, 2011). Each node has a group that maps its solutions onto each other.
// If one column of an orbit is high in some solution, the column of the branching is high in another that is as good. So the down side
// bounds the whole orbit, and keeps the group. The up side keeps the part of it that fixes the column.

// UseSymmetries takes those of the model that the subproblem was drawn from, before the first node. A log could not follow them.
func (t *Team) UseSymmetries(group *symmetry.Group, kept []int) {
	t.members[0].kept = kept
	t.members[0].open.nodes[0].group = group.Whole()
}

// groupOf returns that of one side of a branching at the current node.
func (s *Search) groupOf(column, side int) *symmetry.Subgroup {
	if s.at.group == nil || side == 0 {
		return s.at.group
	}
	return s.at.group.Fixing(s.kept[column])
}

// narrowOrbit gives the rest of the orbit the bound of a down side, and reports false if that leaves some column no value.
func (s *Search) narrowOrbit(at *place) bool {
	if at.group == nil || at.side == 1 {
		return true
	}
	l := at.literal()
	orbit, work := at.group.Orbit(s.kept[l.Column])
	s.unbilled += work
	for _, j := range orbit[1:] {
		var isKept bool
		if l.Column, isKept = slices.BinarySearch(s.kept, j); isKept && !s.narrow(l, reason{ground: byBranching}) {
			return false
		}
	}
	return true
}
