package modelfile

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"os"

	"github.com/highsvpc/highs-vpc/internal/files/inputfile"
	"github.com/highsvpc/highs-vpc/internal/files/textfile"
)

const (
	mebibyte = 1 << 20
	// maxExpansion is how many times its size an archive may unpack to.
	maxExpansion = 250
	// maxLayers allows for an archive that a web server packed once more.
	maxLayers = 2
)

// limits bound what is read, in bytes.
type limits struct {
	// size holds for a file both packed and unpacked.
	size int64
	// grace is how much is read on trust. Beyond it there must be a model in sight, and maxExpansion holds.
	grace int64
}

var defaultLimits = limits{size: 2048 * mebibyte, grace: 64 * mebibyte}

// load returns the unpacked bytes of a file, and whether HiGHS can get the same
// from its path.
func load(ctx context.Context, path string) (data []byte, direct bool, err error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, false, err
	}
	if info.IsDir() {
		return nil, false, faultAt(0, "this is a folder, not a model file")
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, false, err
	}
	defer file.Close()
	// Closing the file ends the reading, and wakes a read that waits on a silent writer.
	defer context.AfterFunc(ctx, func() { _ = file.Close() })()
	data, direct, err = defaultLimits.unpack(file, inputfile.Size(file))
	return data, direct && info.Mode().IsRegular(), err
}

// unpack reads a file, of that size if known, through its archives. Each is unpacked as it arrives, so one
// that grows too fast is refused early. plain is true for no archive, and for one gzip with nothing after it.
func (l limits) unpack(file io.Reader, size int64) (data []byte, plain bool, err error) {
	if size > l.size {
		return nil, false, inputfile.TooLarge(l.size)
	}
	packed := &meter{Reader: file, limits: l}
	r := bufio.NewReader(packed)
	var layers []*archive
	for {
		start, err := r.Peek(magicLength)
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, false, err
		}
		kind := packing(start)
		if kind == "" {
			break
		}
		if len(layers) == maxLayers {
			return nil, false, refusal(ErrNoModel, 0, "it is packed more than %d times over", maxLayers)
		}
		layer, err := openArchive(kind, r)
		if err != nil {
			return nil, false, err
		}
		layers, size = append(layers, layer), 0
		r = bufio.NewReader(&meter{Reader: layer, limits: l, packed: packed})
	}
	data, err = l.readText(r, size)
	return data, len(layers) == 0 || len(layers) == 1 && layers[0].isPlainGzip(), err
}

// readText goes beyond the grace only if a model has started.
func (l limits) readText(r io.Reader, size int64) ([]byte, error) {
	start, err := inputfile.Bytes(io.LimitReader(r, l.grace), min(size, l.grace), l.grace)
	if err != nil || int64(len(start)) < l.grace {
		return start, err
	}
	if text, _ := textfile.Decode(start); detectFormat(string(text), formatUnknown) == formatUnknown {
		return nil, refusal(ErrNoModel, 0, "none starts in its first %d MiB", l.grace/mebibyte)
	}
	return inputfile.Bytes(io.MultiReader(bytes.NewReader(start), r), size, l.size)
}

// meter holds a file, or what one of its archives unpacks to, to the limits.
type meter struct {
	io.Reader
	limits
	packed *meter // that of the file, or nil if this is it
	count  int64
}

func (m *meter) Read(p []byte) (int, error) {
	n, err := m.Reader.Read(p[:min(len(p), mebibyte)])
	m.count += int64(n)
	switch {
	case m.count > m.size:
		return 0, inputfile.TooLarge(m.size)
	case m.packed != nil && m.count > max(m.grace, maxExpansion*m.packed.count):
		const advice = "if it is a model, unpack it first"
		return 0, refusal(ErrTooLarge, 0, "it unpacks to over %d times its size; %s", maxExpansion, advice)
	}
	return n, err
}
