package plugin

import (
	"slices"

	"github.com/highsvpc/highs-vpc/internal/host/beside"
	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/search/branchbound"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/milp"
)

// source gives one of the rival's searches the user's lazy constraints and cuts, in the columns of its subproblem.
type source struct {
	from   *snapshot
	sub    *node.Subproblem
	search *branchbound.Search
	// whole is false for a neighbourhood. A cut callback would take its bounds for those of the whole tree.
	whole bool

	restated map[uint64]*branchbound.Row // By key.
	entries  int
}

// connect makes a search ask the user's callbacks, if there are lazy ones.
func connect(search *branchbound.Search, from *snapshot, sub *node.Subproblem, whole bool) {
	if from.Callbacks != nil {
		search.Source = &source{from: from, sub: sub, search: search, whole: whole}
	}
}

func (s *source) Check(x []float64) (accepted bool, violated []*branchbound.Row) {
	answer := s.from.Callbacks.Check(s.sub.Expand(x))
	return answer.Accepted, s.rowsOf(answer)
}

func (s *source) Recall(x []float64) []*branchbound.Row {
	return s.rowsOf(s.from.Callbacks.Recall(s.sub.Expand(x)))
}

func (s *source) Separate(x []float64, at branchbound.Visit) []*branchbound.Row {
	if !s.whole {
		return nil
	}
	return s.rowsOf(s.from.Callbacks.Separate(&beside.Node{LP: s, X: s.sub.Expand(x), Objective: s.sub.Objective(s.search.LP.Objective()) + s.from.Offset,
		Depth: at.Depth, Round: at.Round, StartsDive: at.StartsDive}))
}

func (s *source) rowsOf(answer beside.Answer) []*branchbound.Row {
	s.search.Work += answer.Work
	if s.restated == nil || s.entries > restatedEntries {
		s.restated, s.entries = make(map[uint64]*branchbound.Row), 0
	}
	rows := make([]*branchbound.Row, len(answer.Rows))
	for k, row := range answer.Rows {
		if rows[k] = s.restated[row.Key]; rows[k] == nil {
			rows[k] = &branchbound.Row{Row: s.sub.Restrict(s.from.Callbacks.Reduce(row)), Key: row.Key}
			s.restated[row.Key], s.entries = rows[k], s.entries+len(rows[k].Index)
			s.search.Work += int64(30 * len(row.Index))
		}
	}
	return rows
}

// The rest implements beside.LP.

func (s *source) Bounds() (lower, upper []float64) {
	box, _ := s.search.Boxes()
	return s.sub.Expand(box.Lower), s.sub.Expand(box.Upper)
}

func (s *source) GlobalBounds() (lower, upper []float64) {
	_, box := s.search.Boxes()
	return s.sub.Expand(box.Lower), s.sub.Expand(box.Upper)
}

// Rows leaves out that of the objective, which is free.
func (s *source) Rows() []milp.Row {
	rows := s.search.Model(s.search.Local).Rows
	for i := range rows {
		rows[i].Value = slices.Clone(rows[i].Value)
		for k, j := range rows[i].Index {
			rows[i].Index[k] = s.sub.Kept[j]
		}
	}
	return slices.Delete(rows, s.search.CutoffRow, s.search.CutoffRow+1)
}

func (s *source) InverseRow(column int) []float64 {
	j, kept := slices.BinarySearch(s.sub.Kept, column)
	if !kept || s.search.LP.Basis()[j] != lp.Basic {
		return nil
	}
	multipliers, row := make([]float64, s.search.M), s.search.LP.InverseRow(j)
	row.AddTo(multipliers, 1)
	return slices.Delete(multipliers, s.search.CutoffRow, s.search.CutoffRow+1)
}
