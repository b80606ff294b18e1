// Package spool keeps the lines of a proof on disk until its last line is known. Only then can it tell which lines
// are used, what their numbers are, and where each is last used. Its memory is that of the lines in use at one time.
package spool

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
)

// Hole stands in a line's text for the number of an earlier line.
const Hole = 0

const blockBytes = 1 << 20

// ErrTooLarge marks a proof that has passed its limit.
var ErrTooLarge = errors.New("the proof is too large")

// Tag is a kind of line that is counted. Most lines have 0.
type Tag uint8

// Spool belongs to one goroutine at a time.
type Spool struct {
	file        *os.File
	size, limit int64
	lines       int64
	blocks      []block
	err         error

	// The block in memory. Each line has these words in the index: its last use, its tag, how many it uses, and those.
	index []int64
	text  []byte
	raw   []byte
}

const lastUseWord, tagWord, countWord, headWords = 0, 1, 2, 3

// block is on disk, as its index and then its text.
type block struct {
	start, firstLine  int64
	words, textLength int
}

// New returns a spool of at most so many bytes, in a file that has no name, and so leaves nothing behind.
func New(folder string, limit int64) (*Spool, error) {
	file, err := os.CreateTemp(folder, ".partial-*")
	if err != nil {
		return nil, err
	}
	if err := os.Remove(file.Name()); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return &Spool{file: file, limit: limit, blocks: []block{{}}}, nil
}

// Close frees the disk.
func (s *Spool) Close() error { return s.file.Close() }

// Err returns the first failure, after which lines are dropped.
func (s *Spool) Err() error { return s.err }

// Size returns the bytes so far.
func (s *Spool) Size() int64 { return s.size + int64(8*len(s.index)+len(s.text)) }

// Add takes the next line. Lines count from 0. The text has no line end, and a Hole for each line that it uses.
func (s *Spool) Add(text []byte, uses []int64, tag Tag) {
	if s.err != nil {
		return
	}
	s.index = append(append(s.index, 0, int64(tag), int64(len(uses))), uses...)
	s.text = append(append(s.text, text...), '\n')
	s.lines++
	if s.Size()-s.size >= blockBytes || s.Size() > s.limit {
		s.flush()
	}
}

func (s *Spool) flush() {
	b := &s.blocks[len(s.blocks)-1]
	b.words, b.textLength = len(s.index), len(s.text)
	s.size = s.Size()
	if s.size > s.limit && s.err == nil {
		s.err = fmt.Errorf("%w: its steps have passed the limit of %g MB", ErrTooLarge, float64(s.limit)/1e6)
	}
	if s.err == nil {
		s.err = s.writeIndex(*b)
	}
	if s.err == nil {
		_, s.err = s.file.WriteAt(s.text, s.size-int64(len(s.text)))
	}
	s.index, s.text, s.blocks = s.index[:0], s.text[:0], append(s.blocks, block{start: s.size, firstLine: s.lines})
}

func (s *Spool) writeIndex(b block) error {
	s.raw, _ = binary.Append(s.raw[:0], binary.LittleEndian, s.index) // It takes any []int64.
	_, err := s.file.WriteAt(s.raw, b.start)
	return err
}

// load reads a block's index, and returns the words of each line.
func (s *Spool) load(b block, lines [][]int64) ([][]int64, error) {
	s.raw, s.index = slices.Grow(s.raw[:0], 8*b.words)[:8*b.words], slices.Grow(s.index[:0], b.words)[:b.words]
	if _, err := s.file.ReadAt(s.raw, b.start); err != nil {
		return nil, err
	}
	_, err := binary.Decode(s.raw, binary.LittleEndian, s.index)
	lines = lines[:0]
	for rest := s.index; len(rest) > 0; rest = rest[headWords+rest[countWord]:] {
		lines = append(lines, rest[:headWords+rest[countWord]])
	}
	return lines, err
}

// Used counts the lines that a proof needs.
type Used struct {
	Lines  int64
	Tagged map[Tag]int
}

// Trim goes back from the proof's last line, and marks each line that it needs with its last use. That is counted
// from the end, where the last line is 1. No line can be added after this.
func (s *Spool) Trim(last int64) (used Used, err error) {
	if s.flush(); s.err != nil {
		return used, s.err
	}
	used.Tagged = make(map[Tag]int)
	wanted := map[int64]int64{last: -1}
	var lines [][]int64
	for _, b := range slices.Backward(s.blocks) {
		if lines, err = s.load(b, lines); err != nil {
			return used, err
		}
		for k, words := range slices.Backward(lines) {
			line := b.firstLine + int64(k)
			if words[lastUseWord] = wanted[line]; words[lastUseWord] == 0 {
				continue
			}
			delete(wanted, line)
			used.Lines++
			if tag := Tag(words[tagWord]); tag != 0 {
				used.Tagged[tag]++
			}
			for _, earlier := range words[headWords:] {
				if wanted[earlier] == 0 {
					wanted[earlier] = used.Lines
				}
			}
		}
		if err := s.writeIndex(b); err != nil {
			return used, err
		}
	}
	return used, nil
}

// Copy writes the lines that Trim has marked, numbered from first. Each gets a name before its text, and its last use after.
func (s *Spool) Copy(out io.Writer, first int64, used Used) (err error) {
	type place struct{ number, lastUse int64 }
	places, number, end := make(map[int64]place), first, first+used.Lines
	var lines [][]int64
	var written []byte
	for _, b := range s.blocks {
		if lines, err = s.load(b, lines); err != nil {
			return err
		}
		s.text = slices.Grow(s.text[:0], b.textLength)[:b.textLength]
		if _, err := s.file.ReadAt(s.text, b.start+int64(8*b.words)); err != nil {
			return err
		}
		rest := s.text
		for k, words := range lines {
			var text []byte
			if text, rest, _ = bytes.Cut(rest, []byte{'\n'}); words[lastUseWord] == 0 {
				continue
			}
			written = append(strconv.AppendInt(append(written, 'd'), number, 10), ' ')
			for _, earlier := range words[headWords:] {
				hole := bytes.IndexByte(text, Hole)
				written, text = strconv.AppendInt(append(written, text[:hole]...), places[earlier].number, 10), text[hole+1:]
			}
			for _, earlier := range words[headWords:] {
				if places[earlier].lastUse == number {
					delete(places, earlier)
				}
			}
			lastUse := int64(-1)
			if words[lastUseWord] > 0 {
				lastUse = end - words[lastUseWord]
			}
			written = append(strconv.AppendInt(append(append(written, text...), ' '), lastUse, 10), '\n')
			places[b.firstLine+int64(k)] = place{number, lastUse}
			number++
		}
		if _, err := out.Write(written); err != nil {
			return err
		}
		written = written[:0]
	}
	return nil
}
