// Package heap tunes the garbage collector for processes that this project owns.
package heap

import (
	"os"
	"runtime/debug"
)

// ballast is never touched, and so takes no memory.
var ballast []byte

// Tune makes the collector run when garbage reaches 10 MB plus a third of what is
// alive. A search keeps little alive and allocates fast, so by default it would run
// all the time, and on a large model it would double the peak. GOGC overrides this.
func Tune() {
	if os.Getenv("GOGC") == "" {
		ballast = make([]byte, 32<<20)
		debug.SetGCPercent(33)
	}
}

// Tighten makes that a quarter, for work that keeps much alive in few pointers.
func Tighten() {
	if ballast != nil {
		debug.SetGCPercent(25)
	}
}
