// Package inputfile reads a whole text file, with errors that give the cause alone.
package inputfile

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"syscall"

	"github.com/highsvpc/highs-vpc/internal/files/textfile"
)

// Read returns the file, which may be a pipe, as [Text] does.
func Read(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, cause(err)
	}
	defer file.Close()
	return Text(file, limit)
}

// Text returns up to limit bytes as UTF-8 with LF line ends, or refuses more.
func Text(r io.Reader, limit int64) ([]byte, error) {
	data, err := Bytes(r, Size(r), limit)
	switch {
	case err != nil:
		return nil, cause(err)
	case bytes.HasPrefix(data, []byte("\x1f\x8b")):
		return nil, errors.New("it is compressed with gzip; unpack it first")
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return nil, errors.New("it is a zip archive or a workbook, and must be plain text")
	}
	return textfile.Decode(data)
}

func cause(err error) error {
	if errors.Is(err, syscall.EISDIR) {
		return errors.New("it is a folder")
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
