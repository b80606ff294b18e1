// Package capi holds the headers of the C API: vpc.h, and what its two halves share.
//
// Folder loader is libvpc.so, which is plain C. Folder engine is the Go that it loads at a program's first
// MIP solve. Each includes these headers, and neither includes the other.
package capi

import "embed"

// Headers makes Go's build cache, which looks only in a package's own folder, notice a change of them.
//
//go:embed *.h
var Headers embed.FS
