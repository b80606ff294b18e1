package plugin

import (
	"math"

	"github.com/highsvpc/highs-vpc/internal/host"
)

const (
	// baseShare is what the solver gets without any promise. It pays by its solutions even then.
	baseShare = 0.4
	// It gets hopeShare more if it should end as soon as HiGHS, and leadShare more for a lead of the whole gap, up to mostShare.
	hopeShare, leadShare, mostShare = 1, 3, 5
	// HiGHS's tree is taken to have optimism times as much left as HiGHS thinks.
	optimism = 4
	// trailingShare of that is left while its tree trails HiGHS's, and has over hopelessRest times HiGHS's work to go.
	trailingShare, hopelessRest = 0.5, 8
	// Under lazy constraints it gets lazyShare times as much. HiGHS then has no presolve, and sets its LP up anew for each row.
	lazyShare = 8
	// For each unit of a queued job's work, HiGHS gets from slowestPace down to fastestPace, by paceGain times the share.
	slowestPace, fastestPace, paceGain = 1.6, 0.9, 1.2
)

// share returns the solver's work for each unit of HiGHS's. It grows as the solver's tree looks about to end, or its bound leads.
func (s *scheduler) share(at *host.Pause) float64 {
	theirs := float64(at.Work)
	if at.Workers > 0 && at.Closed > 0 {
		theirs = min(theirs, optimism*float64(at.Work-s.treeStart)*(1-min(1, at.Closed))/at.Closed)
	}
	share := baseShare + hopeShare*theirs/max(1, s.rest)
	if gap := at.Target - at.DualBound; gap > 0 && !math.IsInf(gap, 0) {
		share += leadShare * max(0, s.treeBound.Below(at.Offset)-at.DualBound) / gap
	}
	if s.trails(at) {
		share *= trailingShare
	}
	share = min(mostShare, share)
	if s.terms.Judge != nil {
		share *= lazyShare
	}
	return share * s.Effort / Modes["auto"].Effort
}

func (s *scheduler) trails(at *host.Pause) bool {
	return at.Workers > 0 && s.terms.Judge == nil && s.rest > hopelessRest*float64(at.Work) && s.treeBound.Below(at.Offset) < at.DualBound
}

// pace returns how much of HiGHS's work is to pass for each unit of a queued job's. Neither count is exact. So
// the job is given time to spare, the more the less it promises, lest HiGHS wait for it.
func (s *scheduler) pace(at *host.Pause) float64 {
	return max(fastestPace, slowestPace/(1+paceGain*s.share(at)))
}
