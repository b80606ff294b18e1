// Package modelfile stands between the files that people save and the LP and
// MPS parsers of HiGHS, which misread some of them without a word.
//
// [Prepare] streams a file through four steps: unpack, decode, split into
// lines, and check against the format's grammar. It builds no model, and keeps
// only one line and a few words for each name. A first pass writes nothing; a
// second pass writes a repaired copy only if the first found something to
// repair. The checks follow the behaviour of the parsers in HiGHS 1.15.1.
//
// docs/model-files.md lists what is repaired and what is refused.
package modelfile
