// Package plugin is what we do inside a HiGHS solve. It decides when our solver is advanced, what HiGHS is told of that,
// and what HiGHS may leave out. In the modes that aim at the bound, it only makes cuts. docs/search.md describes it.
package plugin

import (
	"context"
	"errors"
	"sync"

	"go.uber.org/zap"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/cuts/screen"
	"github.com/highsvpc/highs-vpc/internal/highslp"
	"github.com/highsvpc/highs-vpc/internal/host"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/pool"
	"github.com/highsvpc/highs-vpc/internal/solver"
	"github.com/highsvpc/highs-vpc/milp"
)

// maxFailures of LPs, or panics, end the cuts of a solve.
const maxFailures = 10

// Plugin is a highs.Racer. It keeps the statistics of all its solves.
type Plugin struct {
	Settings
	ledger

	lock    sync.Mutex // For a user who shares it among solves after all.
	race    *scheduler // Of the running search, if it has one.
	workers []*worker
	caller  *worker    // Of the last call,
	handed  []pool.Cut // and the cuts that HiGHS has got from it.
}

// New returns a plugin that has done nothing yet.
func New(settings Settings) *Plugin {
	return &Plugin{Settings: settings, ledger: newLedger(settings.Exact), caller: new(worker)}
}

// StartRace implements highs.Racer.
func (p *Plugin) StartRace(ctx context.Context, terms highs.RaceTerms) (highs.Race, host.Savings) {
	if !p.races() {
		return nil, host.Savings{}
	}
	p.race = newScheduler(ctx, p, terms)
	return p.race, p.savings(terms)
}

// Separate hands HiGHS the cuts of our solver. Without that, it makes a round while HiGHS waits.
func (p *Plugin) Separate(ctx context.Context, at *highs.Node) (cuts []milp.Cut, err error) {
	p.lock.Lock()
	defer p.lock.Unlock()
	p.caller, p.handed = p.workerOf(at), nil
	var made solver.Cuts
	switch {
	case p.Off || p.NoCuts || p.caller.failures >= maxFailures:
	case p.race == nil || !p.race.isAlive():
		made, err = p.caller.round(ctx, at)
	case at.Worker == 0:
		made = p.race.cutsFor(at)
	}
	p.handed = made.List
	p.countCuts(at.Depth, made)
	for _, cut := range made.List {
		cuts = append(cuts, cut.Cut)
	}
	return cuts, err
}

// Observe takes the fate of the last call.
func (p *Plugin) Observe(outcome highs.Outcome) {
	p.lock.Lock()
	defer p.lock.Unlock()
	p.countOutcome(outcome, p.handed)
	if outcome.Err != nil {
		p.caller.failures++
		p.fail(outcome.Err)
	}
}

func (p *Plugin) fail(err error) {
	p.Logger.Info("a job gave nothing", zap.Error(err))
	reason := screen.LPFailure
	if errors.Is(err, highs.ErrPanic) {
		reason = "panic"
	}
	p.count(func(s *Statistics) { s.reject(reason, 1) })
}

func sizeOf(at *highs.Node) solver.Size {
	columns, rows, nonzeros := at.Size()
	return solver.Size{Columns: float64(columns), Rows: float64(rows), Nonzeros: float64(nonzeros)}
}

// problemAt copies a node.
func problemAt(at *highs.Node) *solver.Problem {
	p := &solver.Problem{Size: sizeOf(at), Model: at.LP(), ModelRows: at.ModelRows, Basis: highslp.FromHiGHS(at.Basis()),
		Objective: at.Objective, Version: at.Restarts, Priorities: at.BranchingPriorities(), Tolerance: at.Tolerance}
	p.Cutoff = node.CutoffAt(at.Cutoff, p.Model.Offset)
	p.Global.Lower, p.Global.Upper = at.GlobalBounds()
	p.Down, p.Up = at.Pseudocosts()
	return p
}
