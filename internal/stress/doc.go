// Package stress holds one test: random models, crossed with HiGHS's options and
// the separator's, must all give the right answer. For a long run:
//
//	go test ./internal/stress -timeout 0 -first 1000 -solves 30000
package stress
