package child

import (
	"bytes"
	"context"
	"errors"
	"runtime"
	"testing"
	"time"
)

func TestRunExplainsFailures(t *testing.T) {
	for script, want := range map[string]string{
		"echo warning >&2; echo cause >&2; exit 255": "exit status 255: cause",
		"echo panic >&2; echo trace >&2; exit 2":     "exit status 2: panic",
		"echo log; echo ERROR: bad; exit 255":        "exit status 255: ERROR: bad",
		"kill -KILL $$":                              "signal: killed",
	} {
		if _, err := Run(t.Context(), t.TempDir(), "sh", "-c", script); err == nil || err.Error() != want {
			t.Errorf("%s: got %v, want %s", script, err, want)
		}
	}
}

func TestExitCodeOneIsAWarning(t *testing.T) {
	result, err := Run(t.Context(), t.TempDir(), "sh", "-c", "echo done; exit 1")
	if err != nil || !result.Warned || result.Stdout != "done\n" {
		t.Errorf("got %+v, %v", result, err)
	}
}

// A grandchild that survived would hold the output open, and Run with it.
func TestOverrunKillsTheWholeGroup(t *testing.T) {
	overrun := errors.New("overrun")
	ctx, cancel := context.WithTimeoutCause(t.Context(), 50*time.Millisecond, overrun)
	defer cancel()
	if _, err := Run(ctx, t.TempDir(), "sh", "-c", "sleep 3600 & wait"); !errors.Is(err, overrun) {
		t.Errorf("got %v", err)
	}
}

func TestPeakMemoryIsTheChildsOwn(t *testing.T) {
	const ballastBytes = 64 << 20
	ballast := bytes.Repeat([]byte{1}, ballastBytes)
	small, err := Run(t.Context(), t.TempDir(), "sleep", "0.1")
	if err != nil || small.PeakBytes >= ballastBytes {
		t.Errorf("sleep: got %+v, %v", small, err)
	}
	runtime.KeepAlive(ballast)
	large, err := Run(t.Context(), t.TempDir(), "dd", "if=/dev/zero", "of=/dev/null", "count=1", "bs=256M")
	if err != nil || large.PeakBytes < 250<<20 {
		t.Errorf("dd: got %+v, %v", large, err)
	}
}
