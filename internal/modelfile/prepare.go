// Package modelfile checks LP and MPS files before HiGHS parses them.
package modelfile

import (
	"context"
	"os"
)

// File is a model file that is ready for HiGHS.
type File struct {
	// Path is the name to give to Highs::readModel. It is valid until Close.
	Path string

	tempDir string
}

// Close removes the temporary copy, if there is one.
func (f *File) Close() error { return os.RemoveAll(f.tempDir) }

// Prepare checks the model file at path.
func Prepare(ctx context.Context, path string) (*File, error) {
	if err := ctx.Err(); err != nil {
		return nil, inFile(path, err)
	}
	if _, err := os.Stat(path); err != nil {
		return nil, inFile(path, err)
	}
	return &File{Path: path}, nil
}
