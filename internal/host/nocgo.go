//go:build !cgo

package host

// This fails to compile, so that the message gives the cause.
var _ = package_highs_needs_CGO_ENABLED_1_and_a_Cxx_compiler
