// Command libvpc is the engine behind libvpc.so, which loader/engine.c loads at a
// program's first MIP solve. It is built with -buildmode=c-shared.
package main

// #include <stdlib.h>
// const char* vpc_engine_mode(void);
// void vpc_engine_finished(const char* json, const char* line);
import "C"

import (
	"context"
	"encoding/json"
	"fmt"
	"unsafe"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/foreign"
	"github.com/highsvpc/highs-vpc/internal/heap"
	"github.com/highsvpc/highs-vpc/separator"
)

func init() {
	heap.Tune()
	foreign.Begin = begin
}

func begin(solver any) (context.Context, func(result any, refusal error)) {
	mode := C.GoString(C.vpc_engine_mode())
	cuts, err := separator.New(separator.Options{Mode: separator.Mode(mode)})
	if mode == "" || err != nil { // The loader has reported it.
		return context.Background(), func(any, error) {}
	}
	solver.(*highs.Solver).AddSeparator(cuts)
	return context.Background(), func(_ any, refusal error) {
		if refusal != nil {
			finish("", refusal.Error())
			return
		}
		s := cuts.Statistics()
		text, _ := json.Marshal(s) // It holds only finite numbers.
		finish(string(text), fmt.Sprintf("%d cuts applied, %d nodes pruned, %.2f s (mode %s)", s.Applied, s.Pruned, s.Seconds, mode))
	}
}

func finish(statistics, line string) {
	cStatistics, cLine := C.CString(statistics), C.CString(line)
	defer C.free(unsafe.Pointer(cStatistics))
	defer C.free(unsafe.Pointer(cLine))
	C.vpc_engine_finished(cStatistics, cLine)
}

func main() {}
