package modelfile

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"unicode/utf8"
)

const initialBuffer = 32 << 10

// line is one line of clean text. Its bytes last until the next is read.
type line struct {
	text   []byte
	number int
	// unusual is false if the line is printable ASCII, which spares most checks.
	unusual bool
	// codePage marks a line that was not UTF-8.
	codePage bool
	// unterminated marks a last line with no line end.
	unterminated bool
}

// lineReader splits text at LF, CR LF and CR, and cleans each line.
type lineReader struct {
	line
	r      io.Reader
	lim    limits
	found  *findings
	buffer []byte
	unread []byte // the tail of buffer
	clean  []byte
	err    error
}

func readLines(ctx context.Context, src *source, lim limits, found *findings) (*lineReader, error) {
	r, err := unpack(ctx, src.fromStart(), lim, found)
	if err != nil {
		return nil, err
	}
	return &lineReader{r: decodeWide(r, found), lim: lim, found: found, buffer: make([]byte, initialBuffer)}, nil
}

// next moves to the next line. When there is none, failure says why.
func (r *lineReader) next() bool {
	r.unusual, r.codePage = false, false
	for end := 0; ; {
		end = r.findLineEnd(end)
		if end > r.lim.line {
			r.err = refusal(ErrTooLarge, r.number+1, "the line is over %d MiB long", r.lim.line/mebibyte)
			return false
		}
		// A CR at the end of the buffer may be the first half of CR LF.
		complete := end < len(r.unread) && (r.unread[end] == '\n' || end+1 < len(r.unread))
		switch {
		case complete, len(r.unread) > 0 && errors.Is(r.err, io.EOF):
			r.take(end)
			return true
		case r.err != nil:
			return false
		}
		r.fill()
	}
}

func (r *lineReader) failure() error {
	if errors.Is(r.err, io.EOF) {
		return nil
	}
	return r.err
}

// findLineEnd returns the index of the first CR or LF from i on, or else the
// length of the unread text.
func (r *lineReader) findLineEnd(i int) int {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	text := r.unread
	for ; i+8 <= len(text); i += 8 {
		// Eight bytes at a time, while none is below a space or beyond ASCII.
		if word := binary.LittleEndian.Uint64(text[i:]); (word|(word-' '*ones))&highBits != 0 {
			break
		}
	}
	for ; i < len(text); i++ {
		switch b := text[i]; {
		case b == '\n', b == '\r':
			return i
		case b < ' ' && b != '\t', b >= utf8.RuneSelf:
			r.unusual = true
		}
	}
	return i
}

func (r *lineReader) fill() {
	held := len(r.unread)
	if held == len(r.buffer) {
		r.buffer = make([]byte, min(2*held, r.lim.line+len("\r\n")))
	}
	// A long line that comes in small pieces must not be moved for each piece.
	if held > 0 && &r.unread[0] != &r.buffer[0] {
		copy(r.buffer, r.unread)
	}
	n, err := r.r.Read(r.buffer[held:])
	r.unread, r.err = r.buffer[:held+n], err
}

func (r *lineReader) take(end int) {
	r.number++
	r.text, r.unread = r.unread[:end], r.unread[end:]
	r.unterminated = len(r.unread) == 0
	switch {
	case r.unterminated:
	case r.unread[0] == '\n':
		r.unread = r.unread[1:]
	case len(r.unread) > 1 && r.unread[1] == '\n':
		r.unread = r.unread[2:]
	default:
		r.unread = r.unread[1:]
		r.found.needsCopy = true
	}
	if !r.unusual {
		return
	}
	if r.codePage = !utf8.Valid(r.text); r.codePage {
		r.found.warnOnce(r.number, "the text is not UTF-8 and is read as Windows-1252; if names look wrong, save it as UTF-8")
	}
	if r.clean = cleanText(r.clean[:0], r.text); !bytes.Equal(r.clean, r.text) {
		r.text = r.clean
		r.found.needsCopy = true
	}
}

// refuseControls refuses part of the line if it has a control character, which
// HiGHS would take for a letter or for the end of a name.
func (l *line) refuseControls(part []byte) error {
	if !l.unusual {
		return nil
	}
	for _, b := range part {
		if b < ' ' && b != '\t' {
			return faultAt(l.number, "control character %U in the model", b)
		}
	}
	return nil
}
