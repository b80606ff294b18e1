package command

import (
	"fmt"
	"io"
	"os"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/highsvpc/highs-vpc/internal/bench/plan"
	"github.com/highsvpc/highs-vpc/internal/bench/store"
)

// progress is a bar on a terminal, and a line for each run in a log. Failing
// to draw it is no reason to stop a benchmark.
type progress struct {
	out         io.Writer
	bar         *progressbar.ProgressBar
	done, total int
}

func newProgress(out io.Writer, p plan.Plan, records store.Records) *progress {
	shown := &progress{out: out}
	for _, in := range p.Instances {
		for _, task := range p.Tasks(in) {
			if shown.total++; records.Done(task) {
				shown.done++
			}
		}
	}
	remaining := shown.total - shown.done
	fmt.Fprintf(out, "Instances: %d. Runs: %d stored, %d to do.\n", len(p.Instances), shown.done, remaining)
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) && remaining > 0 {
		shown.bar = progressbar.NewOptions(remaining, progressbar.OptionSetWriter(out), progressbar.OptionShowCount(),
			progressbar.OptionSetRenderBlankState(true), progressbar.OptionClearOnFinish())
	}
	return shown
}

func (p *progress) advance(record store.Record) {
	p.done++
	outcome := fmt.Sprintf("%.2f s", record.Seconds)
	if record.Error != "" {
		outcome = "failed: " + record.Error
	}
	if p.bar == nil || record.Error != "" {
		p.clear()
		fmt.Fprintf(p.out, "[%d/%d] %q, %s: %s\n", p.done, p.total, record.Task.Instance, record.Task, outcome)
	}
	if p.bar != nil {
		_ = p.bar.Add(1)
	}
}

func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
