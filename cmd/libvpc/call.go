package main

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/host/usercut"
	"github.com/highsvpc/highs-vpc/milp"
)

// infinite is the size from which a side of a cut is absent.
const infinite = usercut.HugeBound

var errEnded = errors.New("the callback has returned, and its node is gone")

// C knows a call by a number that is never used again, so that a late use is an
// error. A cgo.Handle would panic at one.
var (
	openCalls  sync.Map
	callsBegun atomic.Uintptr
)

// call is one call of a callback of the program's: what it may read, and what it gave.
type call struct {
	kind   string // "cut" or "lazy".
	x      []float64
	node   *highs.NodeView // Nil in a lazy callback.
	number uintptr

	mutex  sync.Mutex // The callback may have threads of its own.
	closed bool
	given  int // Cuts, of which each became up to two of the next field's.
	cuts   []milp.Cut
	badCut error // The first.
	rows   *packedRows
	pinned runtime.Pinner
}

func (c *call) open() {
	c.number = callsBegun.Add(1)
	openCalls.Store(c.number, c)
}

func (c *call) close() {
	openCalls.Delete(c.number)
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.closed = true
	c.pinned.Unpin()
}

// withCall acts on the call of that number, if it is still open. No panic leaves it.
func withCall(number uintptr, act func(*call) error) (err error) {
	found, ok := openCalls.Load(number)
	if !ok {
		return errEnded
	}
	c := found.(*call)
	c.mutex.Lock()
	defer c.mutex.Unlock()
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	if c.closed {
		return errEnded
	}
	return act(c)
}

// addCut takes the row, and its slices. It is wrong from the start if err is not nil.
func (c *call) addCut(row milp.Row, err error) error {
	if c.given++; err == nil {
		err = c.check(&row)
	}
	if err != nil {
		err = fmt.Errorf("cut %d of the %s callback is bad: %w", c.given-1, c.kind, err)
		c.badCut = cmp.Or(c.badCut, err)
		return err
	}
	if row.Lower > -infinite {
		c.cuts = append(c.cuts, milp.Cut{Index: row.Index, Value: row.Value, RHS: row.Lower})
	}
	if row.Upper < infinite {
		negated := floats.ScaleTo(make([]float64, len(row.Value)), -1, row.Value)
		c.cuts = append(c.cuts, milp.Cut{Index: row.Index, Value: negated, RHS: -row.Upper})
	}
	return nil
}

// check finds a row's faults while its caller can still be told of them, and adds up the terms of each column.
func (c *call) check(row *milp.Row) error {
	if !(row.Lower <= row.Upper && row.Lower < infinite && row.Upper > -infinite) {
		return fmt.Errorf("no value lies between its lower side %v and its upper side %v", row.Lower, row.Upper)
	}
	sum, err := usercut.Summed(milp.Cut{Index: row.Index, Value: row.Value}, len(c.x))
	row.Index, row.Value = sum.Index, sum.Value
	return err
}

// packedRows is the LP's rows as C reads them.
type packedRows struct {
	lower, upper, value []float64
	start, index        []int32
}

// packRows returns the node's rows, which stay in place until the call is closed.
func (c *call) packRows() *packedRows {
	if c.rows != nil {
		return c.rows
	}
	rows, entries := c.node.Rows(), 0
	for _, row := range rows {
		entries += len(row.Index)
	}
	// The spare element gives an empty array an address.
	p := &packedRows{
		lower: make([]float64, len(rows)+1), upper: make([]float64, len(rows)+1), start: make([]int32, len(rows)+1),
		index: make([]int32, entries+1), value: make([]float64, entries+1),
	}
	for i, row := range rows {
		first := int(p.start[i])
		p.lower[i], p.upper[i], p.start[i+1] = row.Lower, row.Upper, int32(first+len(row.Index))
		for k, j := range row.Index {
			p.index[first+k], p.value[first+k] = int32(j), row.Value[k]
		}
	}
	for _, first := range []any{&p.lower[0], &p.upper[0], &p.start[0], &p.index[0], &p.value[0]} {
		c.pinned.Pin(first)
	}
	c.rows = p
	return p
}
