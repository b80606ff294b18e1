package main

// #include "../connect.h"
import "C"

import (
	"math"
	"runtime"
	"slices"
	"unsafe"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/internal/search/pool"
	"github.com/highsvpc/highs-vpc/milp"
)

// cutsOf returns a ≥ row for each finite side.
func cutsOf(rows []milp.Row) (cuts []milp.Cut) {
	for _, row := range rows {
		if !math.IsInf(row.Lower, 0) {
			cuts = append(cuts, milp.Cut{Index: row.Index, Value: row.Value, RHS: row.Lower})
		}
		if !math.IsInf(row.Upper, 0) {
			negated := floats.ScaleTo(make([]float64, len(row.Value)), -1, row.Value)
			cuts = append(cuts, milp.Cut{Index: row.Index, Value: negated, RHS: -row.Upper})
		}
	}
	return cuts
}

// packedRows are rows as C reads them.
type packedRows struct {
	lower, upper, value []float64
	start, index        []int32
}

// pack returns rows that stay in place until they are unpinned.
func pack(rows []milp.Row, pinned *runtime.Pinner) *packedRows {
	entries := 0
	for _, row := range rows {
		entries += len(row.Index)
	}
	// The spare element gives an empty array an address.
	p := &packedRows{
		lower: make([]float64, len(rows)+1), upper: make([]float64, len(rows)+1), start: make([]int32, len(rows)+1),
		index: make([]int32, entries+1), value: make([]float64, entries+1),
	}
	for i, row := range rows {
		first := int(p.start[i])
		p.lower[i], p.upper[i], p.start[i+1] = row.Lower, row.Upper, int32(first+len(row.Index))
		for k, j := range row.Index {
			p.index[first+k], p.value[first+k] = int32(j), row.Value[k]
		}
	}
	for _, first := range []any{&p.lower[0], &p.upper[0], &p.start[0], &p.index[0], &p.value[0]} {
		pinned.Pin(first)
	}
	return p
}

func (p *packedRows) view() C.vpc_row_view {
	return C.vpc_row_view{
		count: C.int(len(p.start) - 1), lower: (*C.double)(&p.lower[0]), upper: (*C.double)(&p.upper[0]),
		start: (*C.int)(&p.start[0]), index: (*C.int)(&p.index[0]), value: (*C.double)(&p.value[0]),
	}
}

func unpack(view C.vpc_row_view) []milp.Row {
	rows := make([]milp.Row, view.count)
	if len(rows) == 0 {
		return nil
	}
	start := unsafe.Slice(view.start, len(rows)+1)
	index, value := unsafe.Slice(view.index, start[len(rows)]), doubles(view.value, int(start[len(rows)]))
	for i := range rows {
		rows[i] = milp.Row{Lower: doubles(view.lower, len(rows))[i], Upper: doubles(view.upper, len(rows))[i],
			Index: ints(index[start[i]:start[i+1]]), Value: slices.Clone(value[start[i]:start[i+1]])}
	}
	return rows
}

func ints(values []C.int) []int {
	converted := make([]int, len(values))
	for k, value := range values {
		converted[k] = int(value)
	}
	return converted
}

// foundRows are a solve's different lazy constraints, as the program has written them.
type foundRows struct {
	rows    []milp.Row
	kept    []bool
	numbers map[uint64]int // By a row's hash.
}

func (f *foundRows) add(rows []milp.Row, keep bool) {
	for _, row := range rows {
		hash := pool.Hash(row)
		if i, known := f.numbers[hash]; known {
			f.kept[i] = f.kept[i] || keep
			continue
		}
		f.numbers[hash], f.rows, f.kept = len(f.rows), append(f.rows, row), append(f.kept, keep)
	}
}

// handOver gives them to the loader, the kept ones first, and reports whether it had room.
func (f *foundRows) handOver(job *C.vpc_job) bool {
	var kept, others []milp.Row
	for i, row := range f.rows {
		if f.kept[i] {
			kept = append(kept, row)
		} else {
			others = append(others, row)
		}
	}
	var pinned runtime.Pinner
	defer pinned.Unpin()
	return C.vpc_engine_found(job, pack(slices.Concat(kept, others), &pinned).view(), C.int(len(kept))) == 0
}
