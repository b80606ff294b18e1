// Package child runs a program and measures the time and memory that it uses.
package child

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"runtime"
	"strings"
	"syscall"
	"time"
)

// Usage is the cost of a whole process.
type Usage struct {
	Seconds    float64
	CPUSeconds float64
	PeakBytes  int64
}

// Result describes a process that has ended.
type Result struct {
	Usage
	Stdout string
	// Warned is exit code 1, which highs and vpc give at a limit.
	Warned bool
}

// Run runs program in dir, and kills it when ctx ends. Any exit code but 0 and
// 1 is an error that quotes what the program said.
func Run(ctx context.Context, dir, program string, args ...string) (Result, error) {
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
	// Its own group keeps Ctrl-C from the child, which would end early with a
	// result that looks complete. Pdeathsig leaves no orphan if we are killed;
	// it follows the starting thread, which must therefore stay.
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()

	start := time.Now()
	if err := cmd.Start(); err != nil {
		return Result{}, err
	}
	peakBytes := watchMemory(cmd.Process.Pid)
	err := cmd.Wait()
	seconds := time.Since(start).Seconds()
	state := cmd.ProcessState
	result := Result{
		Usage:  Usage{Seconds: seconds, PeakBytes: peakBytes(state)},
		Stdout: stdout.String(),
		Warned: state.ExitCode() == 1,
	}
	if state != nil {
		result.CPUSeconds = (state.UserTime() + state.SystemTime()).Seconds()
	}
	switch {
	case ctx.Err() != nil:
		return result, context.Cause(ctx)
	case err == nil || result.Warned:
		return result, nil
	}
	return result, explain(err, stderr.String(), result.Stdout)
}

// explain adds the line most likely to give the cause. vpc ends its standard
// error with it, a crash opens with it, and highs logs it to standard output.
func explain(err error, stderr, stdout string) error {
	var cause string
	for line := range strings.Lines(stdout) {
		if strings.HasPrefix(line, "ERROR") && cause == "" {
			cause = line
		}
	}
	exit, _ := errors.AsType[*exec.ExitError](err)
	reported := exit != nil && exit.ExitCode() == 255
	for line := range strings.Lines(strings.TrimSpace(stderr)) {
		cause = line
		if !reported {
			break
		}
	}
	if cause == "" {
		return err
	}
	return fmt.Errorf("%w: %.300s", err, strings.TrimSpace(cause))
}
