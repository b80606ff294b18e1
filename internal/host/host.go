// Package host is HiGHS as Go sees it. Folder binding has its public interface, and folder hooks what runs inside its MIP search.
// The hooks call Go through the interface Run. docs/architecture.md describes them.
package host

/*
#cgo pkg-config: highs
#cgo CXXFLAGS: -std=c++17 -DNDEBUG -fvisibility-inlines-hidden
#cgo LDFLAGS: -ldl
*/
import "C"

import (
	"embed"
	"unsafe"
)

// Go's build cache, and its vendoring, see a subfolder only if that is embedded. The linker drops it.
//
//go:embed binding hooks
var _ embed.FS

// cString returns a C string in Go's memory, for the length of one call.
func cString(text string) *C.char {
	return (*C.char)(unsafe.Pointer(unsafe.StringData(text + "\x00")))
}

func doubles(values []float64) *C.double {
	return (*C.double)(unsafe.Pointer(unsafe.SliceData(values)))
}

// ints returns a copy in C's width.
func ints(values []int) *C.int {
	narrow := make([]C.int, len(values))
	for k, value := range values {
		narrow[k] = C.int(value)
	}
	return unsafe.SliceData(narrow)
}

func flag(set bool) C.int {
	if set {
		return 1
	}
	return 0
}

// borrow views C's memory as a slice.
func borrow[T, CT any](data *CT, length C.int) []T {
	if data == nil {
		return nil
	}
	return unsafe.Slice((*T)(unsafe.Pointer(data)), int(length))
}
