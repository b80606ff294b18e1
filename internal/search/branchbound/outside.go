package branchbound

import (
	"context"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/pool"
	"github.com/highsvpc/highs-vpc/milp"
)

// restatedEntries bound the rows that a search keeps in its own columns.
const restatedEntries = 1 << 20

// Outside is what a search's problem lacks. Its points and rows are in the columns of the model that the Subproblem was drawn from.
// A team may share one, but for the Separator and the Judge, whose rows go into the pool.
type Outside struct {
	Subproblem *node.Subproblem
	Pool       *pool.Pool
	Separator  Separator // Or nil.
	Judge      Judge     // Or nil.
}

// Separator gives more rows. It returns those that a fractional node's point violates, and the work that this has taken.
type Separator interface {
	Separate(at *Visit) (violated []milp.Cut, work int64)
}

// Judge has the last word on an integer point. If it rejects one and gives no rows, the node is not proved.
type Judge interface {
	Check(x []float64) (accepted bool, violated []milp.Cut, work int64)
}

// Visit shows a Separator a node, for the length of a call.
type Visit struct {
	X            []float64
	Objective    float64 // With the model's offset.
	Depth, Round int     // The second counts the earlier visits to this node.
	StartsDive   bool

	search *Search
	sub    *node.Subproblem
}

// Bounds returns those of the node.
func (v *Visit) Bounds() (lower, upper []float64) {
	return v.sub.Expand(v.search.current.Lower), v.sub.Expand(v.search.current.Upper)
}

// GlobalBounds returns those of the whole tree.
func (v *Visit) GlobalBounds() (lower, upper []float64) {
	return v.sub.Expand(v.search.global.Lower), v.sub.Expand(v.search.global.Upper)
}

// Rows returns a copy of the LP's, without that of the objective.
func (v *Visit) Rows() []milp.Row {
	s := v.search
	rows := s.Model(s.Local).Rows
	for i := range rows {
		rows[i].Value = slices.Clone(rows[i].Value)
		for k, j := range rows[i].Index {
			rows[i].Index[k] = v.sub.Kept[j]
		}
	}
	return slices.Delete(rows, s.CutoffRow, s.CutoffRow+1)
}

// InverseRow returns the multipliers of the Rows that give a column's row of the tableau, or nil if it is not basic.
func (v *Visit) InverseRow(column int) []float64 {
	s := v.search
	j, kept := slices.BinarySearch(v.sub.Kept, column)
	if !kept || s.LP.Basis()[j] != lp.Basic {
		return nil
	}
	multipliers, row := make([]float64, s.M), s.LP.InverseRow(j)
	row.AddTo(multipliers, 1)
	return slices.Delete(multipliers, s.CutoffRow, s.CutoffRow+1)
}

func (s *Search) outsidePoint() []float64 { return s.Outside.Subproblem.Expand(s.LP.Point(nil)) }

func (s *Search) fromPool() []*looseRow {
	x := s.outsidePoint()
	rows, scanned := s.Outside.Pool.Violated(x, pool.ClearViolation)
	s.loose.scanned = scanned
	s.unbilled += scanned + 2*len(x)
	return s.restate(rows[:min(len(rows), pool.MostAtOnce)])
}

func (s *Search) fromSeparator() []*looseRow {
	sub := s.Outside.Subproblem
	s.rounds.calls++
	return s.keep(s.Outside.Separator.Separate(&Visit{X: s.outsidePoint(), Objective: sub.Level(s.LP.Objective()).Value(),
		Depth: s.at.depth, Round: s.rounds.calls - 1, StartsDive: s.Nodes <= s.diveStart+1, search: s, sub: sub}))
}

// accepts asks whether an integer point is a solution. If not, the node goes on with the rows that say so.
func (s *Search) accepts(ctx context.Context, x []float64) bool {
	accepted, violated, work := s.Outside.Judge.Check(s.Outside.Subproblem.Expand(x))
	if rows := s.keep(violated, work); !accepted && !s.solveAgainWith(rows) {
		s.doubt(ctx, len(rows) > 0)
	}
	return accepted
}

// keep puts new rows into the pool.
func (s *Search) keep(cuts []milp.Cut, work int64) []*looseRow {
	s.Outside.Pool.Trim(s.loose.scanned)
	s.loose.scanned = 0
	s.Work += work
	rows := make([]*pool.Row, len(cuts))
	for k, cut := range cuts {
		rows[k] = s.Outside.Pool.Add(pool.Cut{Cut: cut})
	}
	return s.restate(rows)
}

// restate returns rows of the pool in the problem's columns, each once.
func (s *Search) restate(rows []*pool.Row) (restated []*looseRow) {
	l := &s.loose
	if l.restated == nil || l.entries > restatedEntries {
		l.restated, l.entries = make(map[uint64]*looseRow), 0
	}
	for _, row := range rows {
		if l.restated[row.Key] == nil {
			l.restated[row.Key] = &looseRow{s.Outside.Subproblem.Restrict(row.Cut.Cut), row.Key, s.loggedRow(row)}
			l.entries += len(row.Index)
			s.unbilled += 30 * len(row.Index)
		}
		if !slices.Contains(restated, l.restated[row.Key]) {
			restated = append(restated, l.restated[row.Key])
		}
	}
	return restated
}
