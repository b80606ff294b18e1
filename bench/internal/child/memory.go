package child

import (
	"fmt"
	"os"
	"strings"
	"syscall"
	"time"
)

// The first samples come quickly to catch short runs, and later ones rarely
// enough to cost nothing.
const (
	firstSamplePause   = time.Millisecond
	longestSamplePause = 100 * time.Millisecond
)

// watchMemory returns a function to call once the process has ended, which
// gives its peak resident memory in bytes.
//
// Linux starts a child's ru_maxrss at the peak of its parent. It is exact above
// that; a smaller child is known only from samples of its own high-water mark.
func watchMemory(pid int) func(*os.ProcessState) int64 {
	ended, sampled := make(chan struct{}), make(chan int64)
	go func() {
		var peak int64
		for pause := firstSamplePause; ; pause = min(pause*5/4, longestSamplePause) {
			peak = max(peak, highWaterMark(pid))
			select {
			case <-ended:
				sampled <- peak
				return
			case <-time.After(pause):
			}
		}
	}()
	return func(state *os.ProcessState) int64 {
		close(ended)
		peak := <-sampled
		if state == nil {
			return peak
		}
		if usage, ok := state.SysUsage().(*syscall.Rusage); ok && usage.Maxrss*1024 > highWaterMark(os.Getpid()) {
			return usage.Maxrss * 1024
		}
		return peak
	}
}

// highWaterMark gives 0 for a process that has ended.
func highWaterMark(pid int) int64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	_, value, _ := strings.Cut(string(status), "VmHWM:")
	var kibibytes int64
	_, _ = fmt.Sscan(value, &kibibytes)
	return kibibytes * 1024
}
