package main

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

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

// The kinds of callback, as messages name them.
const cutCallback, lazyCallback, branchingRule = "cut callback", "lazy callback", "branching rule"

// view is what all of them are shown.
type view interface {
	Incumbent() (x []float64, objective float64)
	OfferSolution(x []float64) error
}

// call is one call of a callback of the program's: what it may read, and what it gave.
type call struct {
	view
	kind       string
	x          []float64
	dualBound  float64
	node       *highs.NodeView // Nil in a lazy callback.
	candidates []int
	number     uintptr

	mutex  sync.Mutex // The callback may have threads of its own.
	closed bool
	given  int // Cuts, bad ones too.
	cuts   []milp.Row
	choice int
	fault  error // The first bad cut or choice.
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
func withCall(number uintptr, act func(*call) (int, error)) (result int, err error) {
	found, ok := openCalls.Load(number)
	if !ok {
		return 0, errEnded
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
		return 0, errEnded
	}
	return act(c)
}

// addCut takes the row, and its slices. It is wrong from the start if err is not nil.
func (c *call) addCut(row milp.Row, err error) error {
	if c.kind == branchingRule {
		err = errors.New("a rule cannot give cuts")
	}
	c.given++
	if err == nil {
		err = c.check(&row)
	}
	if err != nil {
		err = fmt.Errorf("cut %d of the %s is bad: %w", c.given-1, c.kind, err)
		c.fault = cmp.Or(c.fault, err)
		return err
	}
	c.cuts = append(c.cuts, withAbsentSides(row))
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

// branchOn takes a rule's choice.
func (c *call) branchOn(column int) error {
	if c.kind != branchingRule {
		return fmt.Errorf("a %s cannot choose the branching", c.kind)
	}
	if !slices.Contains(c.candidates, column) {
		err := fmt.Errorf("the branching rule chose column %d, which is not one of the %d candidates", column, len(c.candidates))
		c.fault = cmp.Or(c.fault, err)
		return err
	}
	c.choice = column
	return nil
}
