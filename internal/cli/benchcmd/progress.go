package benchcmd

import (
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/highsvpc/highs-vpc/bench"
)

// shortRun is too short to need the time remaining, or to estimate it.
const shortRun = 10 * time.Second

// progress is a bar on a terminal, and a line for each run in a log. Failing
// to draw it is no reason to stop a benchmark.
type progress struct {
	out    io.Writer
	now    func() time.Time
	bar    *progressbar.ProgressBar
	start  time.Time
	stored int
}

func (p *progress) show(state bench.Progress) {
	record := state.Latest
	if record == nil {
		p.begin(state)
		return
	}
	outcome, left := fmt.Sprintf("%.2f s", record.Seconds), p.timeLeft(state)
	if record.Error != "" {
		outcome = "failed: " + record.Error
	}
	if p.bar == nil || record.Error != "" {
		p.clear()
		position := strings.TrimSuffix(fmt.Sprintf("%d/%d, %s", state.Done, state.Total, left), ", ")
		fmt.Fprintf(p.out, "[%s] %q, %s: %s\n", position, record.Task.Instance, record.Task, outcome)
	}
	if p.bar != nil {
		p.bar.Describe(left)
		_ = p.bar.Add(1)
	}
}

func (p *progress) begin(state bench.Progress) {
	p.start, p.stored = p.now(), state.Done
	remaining := state.Total - state.Done
	fmt.Fprintf(p.out, "Runs: %d stored, %d to do.\n", state.Done, remaining)
	if file, ok := p.out.(*os.File); ok && term.IsTerminal(int(file.Fd())) && remaining > 0 {
		p.bar = progressbar.NewOptions(remaining, progressbar.OptionSetWriter(p.out), progressbar.OptionShowCount(),
			progressbar.OptionSetRenderBlankState(true), progressbar.OptionClearOnFinish(), progressbar.OptionShowDescriptionAtLineEnd(),
			// The bar's own estimate follows the last few runs, whose lengths differ a thousandfold.
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false))
	}
}

// timeLeft goes by the mean pace of this command's own runs.
func (p *progress) timeLeft(state bench.Progress) string {
	elapsed := p.now().Sub(p.start)
	if elapsed < shortRun || state.Done == state.Total {
		return ""
	}
	left := elapsed.Seconds() * float64(state.Total-state.Done) / float64(state.Done-p.stored)
	switch minutes := int(math.Round(left / 60)); {
	case left < 90:
		return fmt.Sprintf("about %.0f s left", math.Ceil(left))
	case minutes < 60:
		return fmt.Sprintf("about %d min left", minutes)
	default:
		return fmt.Sprintf("about %d h %d min left", minutes/60, minutes%60)
	}
}

func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
