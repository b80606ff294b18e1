package modelfile

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"io/fs"
)

const (
	// maxLayers allows for an archive that a web server packed once more.
	maxLayers = 2
	// magicLength reaches the signature of a tar archive, the furthest in.
	magicLength = 263
)

var foreignArchives = []struct {
	name   string
	offset int
	magic  string
}{
	{"zip", 0, "PK\x03\x04"},
	{"xz", 0, "\xfd7zXZ\x00"},
	{"Zstandard", 0, "\x28\xb5\x2f\xfd"},
	{"7-Zip", 0, "7z\xbc\xaf\x27\x1c"},
	{"RAR", 0, "Rar!\x1a\x07"},
	{"tar", 257, "ustar\x00"},
	{"tar", 257, "ustar "},
}

// unpack strips gzip and bzip2 layers, which it knows by their first bytes.
// The reader that it returns enforces the size limits and obeys ctx.
func unpack(ctx context.Context, raw io.Reader, lim limits, found *findings) (*bufio.Reader, error) {
	var packed int64
	r := metered(ctx, raw, func(total int64) error {
		packed = total
		return lim.checkSize(total)
	})
	for layer := 0; ; layer++ {
		head, err := r.Peek(magicLength)
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		var inner io.Reader
		switch {
		case bytes.HasPrefix(head, []byte("\x1f\x8b")):
			if inner, err = gunzip(r, found); err != nil {
				return nil, err
			}
		case isBzip2(head):
			inner = namingFaults("bzip2", bzip2.NewReader(r))
			found.needsCopy = true
		default:
			found.needsCopy = found.needsCopy || layer > 1
			return r, refuseForeignArchive(head)
		}
		if layer == maxLayers {
			return nil, refusal(ErrNoModel, 0, "it is packed more than %d times over", maxLayers)
		}
		r = metered(ctx, inner, func(total int64) error { return lim.checkExpansion(packed, total) })
	}
}

func isBzip2(head []byte) bool {
	return len(head) > 3 && string(head[:3]) == "BZh" && isDigit(head[3])
}

func refuseForeignArchive(head []byte) error {
	for _, archive := range foreignArchives {
		if bytes.HasPrefix(head[min(archive.offset, len(head)):], []byte(archive.magic)) {
			return faultAt(0, "%s archives are not read: unpack the model, or use gzip or bzip2", archive.name)
		}
	}
	return nil
}

// gunzip reads every member of a gzip file. Like the gzip program, it passes
// over padding after the last.
func gunzip(r *bufio.Reader, found *findings) (io.Reader, error) {
	member, err := gzip.NewReader(r)
	if err != nil {
		return nil, archiveFault("gzip", err)
	}
	member.Multistream(false)
	return namingFaults("gzip", readerFunc(func(p []byte) (int, error) {
		n, err := member.Read(p)
		if !errors.Is(err, io.EOF) {
			return n, err
		}
		next, err := r.Peek(1)
		if err != nil {
			return n, err
		}
		if next[0] != 0x1f {
			found.needsCopy = true
			return n, io.EOF
		}
		err = member.Reset(r)
		member.Multistream(false)
		return n, err
	})), nil
}

func namingFaults(archive string, r io.Reader) io.Reader {
	return readerFunc(func(p []byte) (int, error) {
		n, err := r.Read(p)
		return n, archiveFault(archive, err)
	})
}

// archiveFault words a decompressor's own errors, and lets all others through.
func archiveFault(archive string, err error) error {
	if err == nil || errors.Is(err, io.EOF) {
		return err
	}
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return refusal(ErrTruncated, 0, "the %s archive is cut short", archive)
	}
	_, refused := errors.AsType[*Error](err)
	_, system := errors.AsType[*fs.PathError](err)
	if refused || system {
		return err
	}
	return faultAt(0, "the %s archive is damaged (%v)", archive, err)
}

// metered stops r for good once ctx is done or check rejects the running total.
func metered(ctx context.Context, r io.Reader, check func(total int64) error) *bufio.Reader {
	var (
		total int64
		err   error
	)
	return bufio.NewReader(readerFunc(func(p []byte) (n int, _ error) {
		// Looping hides empty gzip members, which bufio takes for a stuck reader.
		for n == 0 && err == nil {
			if err = ctx.Err(); err == nil {
				n, err = r.Read(p)
			}
		}
		total += int64(n)
		if past := check(total); past != nil {
			n, err = 0, past
		}
		return n, err
	}))
}
