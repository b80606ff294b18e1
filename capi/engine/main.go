// Command engine is the Go behind libvpc.so, which ../loader/engine.c loads at a
// program's first MIP solve. It is built with -buildmode=c-shared.
package main

// #include <stdlib.h>
// #include "../connect.h"
import "C"

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"
	"unsafe"

	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"

	_ "github.com/highsvpc/highs-vpc/capi" // For its headers.
	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/host/heap"
	"github.com/highsvpc/highs-vpc/internal/options"
	"github.com/highsvpc/highs-vpc/internal/plugin"
	"github.com/highsvpc/highs-vpc/separator"
)

// pollInterval is how long a signal can wait, and an interrupt go unseen. That comes as a flag, because
// a signal handler can do no more than set one.
const pollInterval = 10 * time.Millisecond

func init() {
	heap.Tune()
	highs.AdoptRuns(begin)
}

// solve is one solve of the program's.
type solve struct {
	job    *C.vpc_job
	cuts   *separator.Separator // Nil if the options are wrong.
	lazy   bool
	found  foundRows
	cancel context.CancelFunc
}

// statistics is the JSON object of vpc_statistics.
type statistics struct {
	separator.Statistics
	highs.CallbackStatistics
}

func begin(solver *highs.Solver, log func(line string)) highs.ForeignRun {
	ctx, cancel := context.WithCancel(context.Background())
	start := time.Now()
	s := &solve{job: new(C.vpc_job), found: foundRows{numbers: make(map[uint64]int)}, cancel: cancel}
	C.vpc_engine_begin(s.job)
	opts := optionsOf(s.job, log)
	var refusal error
	if s.cuts, refusal = separator.New(opts); opts.Mode == "" {
		refusal = fmt.Errorf("VPC_MODE must be auto, root, nodes or off, not %s", C.GoString(s.job.wrong_mode))
	}
	if refusal == nil && opts.Mode != separator.Off {
		solver.AddSeparator(s.cuts)
	}
	for _, callback := range unsafe.Slice(s.job.callbacks, s.job.callback_count) {
		refusal = cmp.Or(refusal, s.attach(solver, callback))
	}
	kept := unpack(s.job.kept)
	s.found.add(kept, true)
	var polling sync.WaitGroup
	polling.Go(func() { s.poll(ctx) })
	return highs.ForeignRun{Context: ctx, Disjunctions: disjunctionsOf(s.job),
		Priorities: ints(unsafe.Slice(s.job.priorities, s.job.priority_count)), Kept: cutsOf(kept),
		Report: func(result highs.Result) string {
			if refusal != nil || opts.Mode == separator.Off && s.job.callback_count == 0 {
				return ""
			}
			return plugin.Report(s.cuts.Statistics(), result, time.Since(start).Seconds())
		},
		End: func(result highs.Result, err error) {
			cancel()
			polling.Wait() // The flags may not outlive the solve.
			s.end(opts.Mode, result, refusal, err)
		}}
}

func optionsOf(job *C.vpc_job, log func(line string)) (opts separator.Options) {
	for k, option := range options.All {
		value := &job.options[k]
		if option.Set(&opts, C.GoString(&value.word[0]), float64(value.number)); option.Name == options.Verbose && value.number != 0 {
			encoder := zapcore.NewConsoleEncoder(zapcore.EncoderConfig{MessageKey: "message", NameKey: "name", ConsoleSeparator: ": "})
			opts.Logger = zap.New(zapcore.NewCore(encoder, zapcore.AddSync(logWriter(log)), zapcore.DebugLevel)).Named("vpc")
		}
	}
	return opts
}

// logWriter takes a whole line at each Write, as zap gives them.
type logWriter func(line string)

func (log logWriter) Write(line []byte) (int, error) {
	log(string(line))
	return len(line), nil
}

func (s *solve) poll(ctx context.Context) {
	for tick := time.Tick(pollInterval); ; {
		C.vpc_engine_admit_signals(s.job)
		s.noticeInterrupt()
		select {
		case <-ctx.Done():
			return
		case <-tick:
		}
	}
}

func (s *solve) noticeInterrupt() {
	if atomic.LoadInt32((*int32)(s.job.interrupted)) != 0 {
		s.cancel()
	}
}

// end tells the loader of the outcome. A refusal is why the solve had no cuts of ours.
func (s *solve) end(mode separator.Mode, result highs.Result, refusal, err error) {
	var counts, line, failure string
	if errors.Is(err, highs.ErrIncompatible) && !s.lazy && s.job.disjunction_count == 0 {
		refusal = err
	} else if err != nil && !errors.Is(err, context.Canceled) {
		failure = err.Error()
	}
	if s.lazy && !s.found.handOver(s.job) {
		failure = cmp.Or(failure, "there is no memory left to keep the lazy constraints")
	}
	if refusal != nil {
		line = refusal.Error()
	} else {
		all := statistics{s.cuts.Statistics(), result.Callbacks}
		text, _ := json.Marshal(all) // It holds only finite numbers.
		counts, line = string(text), fmt.Sprintf("%d cuts applied, %d nodes pruned, %.2f s (mode %s)", all.Applied, all.Pruned, all.Seconds, mode)
	}
	texts := []*C.char{C.CString(counts), C.CString(line), C.CString(failure)}
	C.vpc_engine_end(s.job, texts[0], texts[1], texts[2])
	for _, text := range texts {
		C.free(unsafe.Pointer(text))
	}
}

func main() {}
