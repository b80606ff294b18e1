// Package heap tunes the garbage collector for processes that this project owns.
package heap

// ballast is never touched, and so takes no memory.
var ballast []byte

// Pad makes the collector wait for a few dozen megabytes of garbage. A search
// keeps little alive and allocates fast, so the default would have it run all
// the time. A higher GOGC would do as well, but multiply the peak on large models.
func Pad() { ballast = make([]byte, 12<<20) }
