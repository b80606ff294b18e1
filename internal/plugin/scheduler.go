// Package plugin is all that we do inside a HiGHS solve: named activities, under one scheduler.
// docs/search.md describes both.
package plugin

import (
	"context"
	"errors"
	"maps"
	"sync"

	"go.uber.org/zap"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/cuts/screen"
	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/search/node"
)

// The activities, in the order of the manual. The first two run beside HiGHS, and the others in its calls.
var (
	rivalSearch    = &activity{name: "rival_search"}
	neighbourhoods = &activity{name: "neighbourhoods"}
	singleSplits   = &activity{name: "single_splits", due: singleSplitsDue, cuts: true}
	vpcs           = &activity{name: "vpcs", due: vpcsDue, cuts: true}

	activities = []*activity{rivalSearch, neighbourhoods, singleSplits, vpcs}
)

// Scheduler keeps the accounts, runs the activities that are due, and applies their findings. It alone
// touches HiGHS: through a Worker for each of HiGHS's, and through a companion between their calls.
type Scheduler struct {
	*Settings
	companion *companion // Of the running search, if it has one.
	// solve is Relaxation.Solve; tests put failures in its place.
	solve func(*node.Relaxation, context.Context) lp.Result

	lock       sync.Mutex // It is held only to read or add to these.
	workers    []*Worker
	statistics Statistics
}

// New returns a scheduler that has done nothing yet.
func New(settings Settings) *Scheduler {
	return &Scheduler{Settings: &settings, statistics: newStatistics(), solve: (*node.Relaxation).Solve}
}

// Worker returns the part of the scheduler for one of HiGHS's workers.
func (s *Scheduler) Worker(number int) *Worker {
	s.lock.Lock()
	defer s.lock.Unlock()
	for len(s.workers) <= number {
		s.workers = append(s.workers, &Worker{Scheduler: s, books: books{Settings: s.Settings}})
	}
	return s.workers[number]
}

func (s *Scheduler) count(add func(*Statistics)) {
	s.lock.Lock()
	defer s.lock.Unlock()
	add(&s.statistics)
}

func (s *Scheduler) fail(err error) {
	s.Logger.Info("a job gave nothing", zap.Error(err))
	reason := screen.LPFailure
	if errors.Is(err, highs.ErrPanic) {
		reason = "panic"
	}
	s.count(func(s *Statistics) { s.reject(reason, 1) })
}

// Statistics returns a copy of the counts so far.
func (s *Scheduler) Statistics() (statistics Statistics) {
	s.count(func(s *Statistics) {
		statistics = *s
		statistics.Rejected, statistics.Activities = maps.Clone(s.Rejected), maps.Clone(s.Activities)
	})
	return statistics
}
