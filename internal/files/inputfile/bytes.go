package inputfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
)

// A stream is read in blocks between these sizes, and they are joined only once it has ended.
const minBlock, maxBlock = 4 << 10, 16 << 20

// ErrTooLarge marks input that is past its limit.
var ErrTooLarge = errors.New("the file is too large")

// Bytes reads r to its end, or refuses it while holding at most one byte more than limit.
// size is the number of bytes that r is known to have, or 0. If that is too many, nothing is read.
func Bytes(r io.Reader, size, limit int64) ([]byte, error) {
	var blocks [][]byte
	for total := int64(0); max(total, size) <= limit; {
		// One byte beyond the known size shows the end without a second block.
		length := max(size+1-total, min(total, maxBlock), minBlock)
		block, err := fill(r, make([]byte, min(length, limit+1-total)))
		blocks = append(blocks, block)
		total += int64(len(block))
		switch {
		case err == nil || total > limit:
		case !errors.Is(err, io.EOF):
			return nil, err
		case len(blocks) == 1:
			return block, nil
		default:
			return slices.Concat(blocks...), nil
		}
	}
	return nil, TooLarge(limit)
}

// fill differs from io.ReadFull in that it keeps the end of r apart from r's own io.ErrUnexpectedEOF.
func fill(r io.Reader, block []byte) (filled []byte, err error) {
	n := 0
	for n < len(block) && err == nil {
		var more int
		more, err = r.Read(block[n:])
		n += more
	}
	return block[:n], err
}

// TooLarge returns [ErrTooLarge] with the limit.
func TooLarge(limit int64) error {
	const mebibyte = 1 << 20
	if limit%mebibyte == 0 {
		return fmt.Errorf("%w: the limit is %d MiB", ErrTooLarge, limit/mebibyte)
	}
	return fmt.Errorf("%w: the limit is %d bytes", ErrTooLarge, limit)
}

// Size returns how many bytes are left in r if it is a regular file, and otherwise 0.
func Size(r io.Reader) int64 {
	file, ok := r.(*os.File)
	if !ok {
		return 0
	}
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return 0
	}
	at, _ := file.Seek(0, io.SeekCurrent) // A read will report any failure.
	return max(info.Size()-at, 0)
}
