package inputfile

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"runtime"
	"testing"
	"testing/iotest"
)

func TestBytesKeepsEveryByteWhateverSizeItIsTold(t *testing.T) {
	for _, length := range []int64{0, 1, minBlock - 1, minBlock, minBlock + 1, 9 * minBlock} {
		want := make([]byte, length)
		_, _ = rand.NewChaCha8([32]byte{}).Read(want) // It never fails.
		for _, size := range []int64{0, length / 2, length} {
			got, err := Bytes(iotest.DataErrReader(bytes.NewReader(want)), size, length)
			if err != nil || !bytes.Equal(got, want) {
				t.Errorf("%d bytes, given as %d: got %d, %v", length, size, len(got), err)
			}
			_, err = Bytes(iotest.DataErrReader(bytes.NewReader(append(want, 0))), size, length)
			if !errors.Is(err, ErrTooLarge) {
				t.Errorf("a byte more than %d, given as %d: got %v", length, size, err)
			}
		}
	}
}

func TestEndlessInputTakesNoMoreMemoryThanTheLimit(t *testing.T) {
	const limit = 5 << 20
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := Text(rand.NewChaCha8([32]byte{}), limit)
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, ErrTooLarge) || used > limit+limit/10 {
		t.Errorf("got %v, with %d bytes allocated", err, used)
	}
}

func TestKnownSizeIsRefusedUnread(t *testing.T) {
	if _, err := Bytes(iotest.ErrReader(io.ErrClosedPipe), 7, 6); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

func TestStreamThatIsCutShortIsAnError(t *testing.T) {
	if _, err := Bytes(iotest.ErrReader(io.ErrUnexpectedEOF), 0, 6); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("got %v", err)
	}
}
