// Package filetest tests files of models, options and starts on their whole way, through our readers and writers and HiGHS's.
package filetest
