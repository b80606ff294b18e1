package main

import (
	"context"
	"math"
	"math/big"

	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/prove"
)

// proofTask is a call of highs_vpc.prove.
type proofTask struct {
	Path          []byte // A file's name need not be UTF-8.
	Seconds       float64
	Threads, Seed int
	Megabytes     float64
}

// proofResult has the fields of highs_vpc.Proof. Its fractions are texts, or null.
type proofResult struct {
	Status       string     `json:"status"`
	Objective    float64    `json:"objective"`
	DualBound    float64    `json:"dual_bound"`
	Lower        *big.Rat   `json:"lower"`
	Upper        *big.Rat   `json:"upper"`
	Solution     []*big.Rat `json:"solution"`
	Seconds      float64    `json:"seconds"`
	Nodes        int64      `json:"nodes"`
	Cuts         int        `json:"cuts"`
	Strengthened int        `json:"strengthened"`
}

func (task *proofTask) run(ctx context.Context, s *solve, model *milp.Model) (any, error) {
	exact, err := model.Exact()
	if err != nil {
		return nil, err
	}
	chosen := optionsOf(s.job, func(string) {})
	r, err := prove.Solve(ctx, exact, string(task.Path), prove.Options{
		TimeLimit: prove.Limit(task.Seconds), Threads: task.Threads, Seed: task.Seed, MaxBytes: prove.Bytes(task.Megabytes),
		NoCuts: chosen.NoCuts, Strengthen: chosen.Strengthen, Leaves: chosen.Leaves,
		Watch: func(p prove.Progress) {
			s.tell(p.Objective, p.DualBound, float64(p.Nodes), float64(p.Bytes), p.Elapsed.Seconds())
		},
	})
	finite := func(value float64) float64 { return max(-math.MaxFloat64, min(value, math.MaxFloat64)) }
	return proofResult{string(r.Status), finite(r.Objective), finite(r.DualBound), r.Lower, r.Upper, r.Solution,
		r.Elapsed.Seconds(), r.Nodes, r.Cuts, r.Strengthened}, err
}
