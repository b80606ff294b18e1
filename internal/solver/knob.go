package solver

import (
	"os"
	"strconv"
	"strings"
)

var knobs = func() map[string]float64 {
	m := map[string]float64{}
	for _, e := range os.Environ() {
		if k, v, _ := strings.Cut(e, "="); strings.HasPrefix(k, "K_") {
			m[k[2:]], _ = strconv.ParseFloat(v, 64)
		}
	}
	return m
}()

// Knob is temporary.
func Knob(name string, otherwise float64) float64 {
	if v, ok := knobs[name]; ok {
		return v
	}
	return otherwise
}

func (s *Solver) CutsEnded() bool { return s.uncut == nil }
