package spool

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"syscall"
	"testing"
)

// The judge keeps all lines in memory. They span several blocks.
func TestItWritesJustTheLinesThatAreUsed(t *testing.T) {
	const count, first = 30000, 7
	folder, random := t.TempDir(), rand.New(rand.NewPCG(1, 2))
	s, err := New(folder, 1e9)
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	uses, padding := make([][]int64, count), strings.Repeat(".", 100)
	for line := range int64(count) {
		for range min(line, random.Int64N(2)+1) {
			uses[line] = append(uses[line], max(0, line-1-random.Int64N([]int64{9, count}[random.IntN(9)/8])))
		}
		s.Add([]byte(fmt.Sprint(line, padding, strings.Repeat(" \x00", len(uses[line])))), uses[line], Tag(line%2))
	}
	lastUser, numbers, odd := map[int64]int64{count - 2: -1}, map[int64]int{-1: -1}, 0
	for line := int64(count - 2); line >= 0; line-- {
		for _, earlier := range uses[line] {
			if lastUser[line] != 0 {
				lastUser[earlier] = max(lastUser[earlier], line)
			}
		}
	}
	for line := range int64(count) {
		if lastUser[line] != 0 {
			numbers[line], odd = first+len(numbers)-1, odd+int(line%2)
		}
	}
	var got, want strings.Builder
	for line := range int64(count) {
		if lastUser[line] != 0 {
			fmt.Fprint(&want, "d", numbers[line], " ", line, padding)
			for _, earlier := range uses[line] {
				fmt.Fprint(&want, " ", numbers[earlier])
			}
			fmt.Fprintln(&want, "", numbers[lastUser[line]])
		}
	}
	used, err := s.Trim(count - 2)
	if err = errors.Join(err, s.Copy(&got, first, used)); err != nil || got.String() != want.String() || used.Tagged[1] != odd || used.Lines < 1000 {
		t.Errorf("it has written %d bytes in %+v with %v, want %d bytes and %d tags", got.Len(), used, err, want.Len(), odd)
	}
	if files, _ := os.ReadDir(folder); len(files) > 0 || len(s.blocks) < 4 {
		t.Errorf("it has %d blocks, and the folder has %v", len(s.blocks), files)
	}
}

func TestAFailingDiskIsAnError(t *testing.T) {
	full, err := os.OpenFile("/dev/full", os.O_RDWR, 0)
	if err != nil {
		t.Skip(err)
	}
	s := &Spool{file: full, limit: 1e9, blocks: []block{{}}}
	defer s.Close()
	s.Add(make([]byte, blockBytes), nil, 0)
	if _, err := s.Trim(0); !errors.Is(s.Err(), syscall.ENOSPC) || !errors.Is(err, syscall.ENOSPC) {
		t.Errorf("got %v and %v", s.Err(), err)
	}
}
