// Package modelfile stands between the files that people save and the LP and
// MPS parsers of HiGHS, which misread some of them without a word.
//
// [Prepare] unpacks, decodes and parses a file. If HiGHS is sure to read the
// same model from it, HiGHS gets the file itself. Otherwise HiGHS gets the
// parsed model as plain free MPS, which every version reads alike. So a repair
// is a decision of a parser here, and never an edit that a name could suffer.
//
// docs/model-files.md lists what is repaired and what is refused.
package modelfile

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unsafe"

	"github.com/highsvpc/highs-vpc/internal/files/textfile"
	"github.com/highsvpc/highs-vpc/milp"
)

const (
	// maxStem leaves room for an extension in a file name of 255 bytes.
	maxStem = 250
	// titleLines is how far past an LP heading to look for ROWS in a file named
	// as MPS, whose title may well start with "Minimize".
	titleLines = 100
)

// HiGHS describes the library that is to read a file.
type HiGHS struct {
	Version   string
	LacksZlib bool // As when it was built on a machine without its headers.
}

// File is a model file that is ready for HiGHS.
type File struct {
	// Path is the name to give to Highs::readModel. It is valid until Close.
	Path string
	// Warnings are for the user: the repairs, and what may not be as meant.
	Warnings []*Error
	// Names gives the true name for each stand-in in the file at Path. Free MPS
	// has no way to write some names, such as one with a space.
	Names map[string]string
	// Sides are those of the rows that the file at Path gives only an upper side, as MPS cannot hold both exactly.
	Sides []Sides
	// Disjunctions are what the file at Path leaves out.
	milp.Disjunctions

	tempDir string
}

// Sides bound a row, which is counted from 0 as in HiGHS.
type Sides struct {
	Row          int
	Lower, Upper float64
}

// Close removes the temporary copy, if there is one. It may be called again.
func (f *File) Close() error { return os.RemoveAll(f.tempDir) }

// Prepare checks the model file at path and returns a file that the given
// HiGHS reads rightly: path itself, or else a temporary one with the
// same [Stem]. Every error is an [*Error].
func Prepare(ctx context.Context, path string, reader HiGHS) (*File, error) {
	m, err := readUnlessEnded(path, reader, source{ctx: ctx})
	if err != nil {
		return nil, err
	}
	file := &File{Path: path, Warnings: m.warnings, Disjunctions: m.disjunctions()}
	if m.needsCopy {
		if err := file.writeCopy(m); err != nil {
			return nil, inFile(path, errors.Join(err, file.Close()))
		}
	}
	return file, nil
}

// readUnlessEnded names the path in its error and in the warnings.
func readUnlessEnded(path string, reader HiGHS, src source) (*model, error) {
	type loaded struct {
		model *model
		err   error
	}
	// Opening a named pipe waits for a writer, and cannot be interrupted.
	done := make(chan loaded, 1)
	go func() {
		m, err := read(path, reader, src)
		done <- loaded{m, err}
	}()
	var result loaded
	select {
	case result = <-done:
	case <-src.ctx.Done():
	}
	if err := cmp.Or(src.ctx.Err(), result.err); err != nil {
		return nil, inFile(path, err)
	}
	for _, warning := range result.model.warnings {
		warning.Path = path
	}
	return result.model, nil
}

// IsMaximised reports whether the file holds a model that [Prepare] accepts, and that is maximised.
func IsMaximised(ctx context.Context, path string) bool {
	m, err := read(path, HiGHS{}, source{ctx: ctx})
	return err == nil && m.maximize
}

func (f *File) writeCopy(m *model) (err error) {
	if f.tempDir, err = os.MkdirTemp("", "vpc-model-*"); err != nil {
		return err
	}
	stem := Stem(f.Path)
	f.Path = filepath.Join(f.tempDir, strings.ToValidUTF8(stem[:min(len(stem), maxStem)], "_")+string(formatMPS))
	out, err := os.Create(f.Path)
	if err != nil {
		return err
	}
	f.Names, f.Sides = m.useStandIns(), m.sides()
	return errors.Join(m.writeMPS(out, false), out.Close())
}

// read takes a source that has yet to get its text.
func read(path string, reader HiGHS, src source) (*model, error) {
	data, direct, err := load(src.ctx, path)
	if err != nil {
		return nil, err
	}
	decoded, err := textfile.Decode(data)
	if errors.Is(err, textfile.ErrTruncated) {
		return nil, &Error{Cause: err.Error(), Err: ErrTruncated}
	} else if err != nil {
		return nil, refusal(ErrNoModel, 0, "%v", err)
	}
	guessed := textfile.GuessedLine(data)
	text := unsafe.String(unsafe.SliceData(decoded), len(decoded)) // A copy would double the memory.
	// HiGHS knows CR LF, and any other decoding changes the length.
	recoded := len(text) != len(data)-bytes.Count(data, []byte("\r\n")) || strings.Count(text, "\n") != bytes.Count(data, []byte("\n"))
	_, named := splitName(path)
	found := detectFormat(text, named)
	switch {
	case strings.TrimSpace(text) == "":
		return nil, refusal(ErrNoModel, 0, "it is empty")
	case found == formatUnknown:
		return nil, refusal(ErrNoModel, 0, "it has neither the Minimize or Maximize of an LP file nor the ROWS of an MPS file")
	}
	src.text, src.guessed = text, guessed > 0
	m, err := parse(src, found)
	switch {
	case err != nil:
		return nil, err
	case guessed > 0:
		m.repair(guessed, "the text is not UTF-8 and is read as Windows-1252; if names look wrong, save it as UTF-8")
	case recoded:
		m.repair(0, "the text is converted to UTF-8 with LF line ends and no byte order mark")
	}
	// The LP parser before 1.16 has too many traps to be given any file.
	oldLP := found == formatLP && strings.HasPrefix(reader.Version, "1.15.")
	m.needsCopy = m.needsCopy || !direct || oldLP || formatForHiGHS(path) != found || reader.LacksZlib && strings.HasSuffix(path, ".gz")
	slices.SortStableFunc(m.warnings, func(a, b *Error) int { return a.Line - b.Line })
	return m, nil
}

// detectFormat goes by the first heading. The name only settles a doubt.
func detectFormat(text string, named format) format {
	found, left := formatUnknown, titleLines
	for line := range strings.Lines(text) {
		line, _ = plainText(line, formatMPS)
		if startsMPS(line) {
			return formatMPS
		}
		if found == formatLP || startsLP(line) {
			found, left = formatLP, left-1
			if named != formatMPS || left < 0 {
				break
			}
		}
	}
	return found
}

// source is decoded text, together with the way to read it.
type source struct {
	ctx     context.Context
	text    string
	guessed bool // the code page is a guess
	// second selects a format's other layout: for MPS fixed columns, and for LP
	// headings anywhere in a line.
	second bool
	// decimals, which only an exact reading has, are the numbers so far by their text.
	decimals map[string]*big.Rat
}

// parse reads the text as written, and only if that fails, or leaves a name
// that is surely a slip, with a word processor's typography undone.
func parse(src source, f format) (*model, error) {
	m, err := parseEitherLayout(src, f)
	if err == nil {
		return m, nil
	}
	var line int
	if src.text, line = plainText(src.text, f); line == 0 {
		return nil, err
	}
	m, plainErr := parseEitherLayout(src, f)
	if plainErr != nil {
		return nil, further(err, plainErr)
	}
	m.repair(line, "typographic spaces, dashes and signs are read as their ASCII forms")
	return m, nil
}

func parseEitherLayout(src source, f format) (*model, error) {
	parser := parseLP
	if f == formatMPS {
		parser = parseMPS
	}
	m, err := parser(src)
	if err != nil {
		src.second = true
		var secondErr error
		if m, secondErr = parser(src); secondErr != nil {
			return nil, further(err, secondErr)
		}
	}
	return m, cmp.Or(m.ambiguity, m.checkNames(f), m.finishDisjunctions())
}

// further picks the failure of the reading that got further, as that is the
// reading that the writer meant.
func further(first, second error) error {
	a, _ := errors.AsType[*Error](first)
	b, _ := errors.AsType[*Error](second)
	if a != nil && b != nil && (b.Line > a.Line || b.Line == a.Line && b.Err != nil) {
		return second
	}
	return first
}

// orTruncated blames a failure in a last line with no line end on a cut.
func (s source) orTruncated(err error, closing string) error {
	last := strings.TrimSpace(s.text[strings.LastIndexByte(s.text, '\n')+1:])
	if refused, ok := errors.AsType[*Error](err); ok && last != "" && refused.Line > strings.Count(s.text, "\n") &&
		!strings.HasSuffix(strings.ToLower(last), strings.ToLower(closing)) {
		return refusal(ErrTruncated, refused.Line, "it stops within this line, with no %s", closing)
	}
	return err
}
