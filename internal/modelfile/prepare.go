package modelfile

import (
	"bufio"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
)

const (
	tempPattern = "vpc-model-*"
	// maxStem leaves room for an extension in a file name of 255 bytes.
	maxStem = 250
)

// File is a model file that is ready for HiGHS.
type File struct {
	// Path is the name to give to Highs::readModel. It is valid until Close.
	Path string
	// Warnings are for the user: places where the model that HiGHS reads may
	// not be the one meant. Each kind is given once, at its first line.
	Warnings []*Error

	tempDir string
}

// Close removes the temporary copy, if there is one. It may be called again.
func (f *File) Close() error { return os.RemoveAll(f.tempDir) }

// Prepare checks the model file at path and returns a file that HiGHS's own
// parser reads rightly: path itself if nothing needs changing, and otherwise a
// temporary copy with the same [Stem]. Every error is an [*Error].
func Prepare(ctx context.Context, path string) (*File, error) {
	return prepareWithin(ctx, path, defaultLimits)
}

func prepareWithin(ctx context.Context, path string, lim limits) (*File, error) {
	file, err := prepare(ctx, path, lim)
	if err != nil {
		if ctx.Err() != nil {
			err = ctx.Err() // cancelling closes a pipe, which has errors of its own
		}
		return nil, inFile(path, err)
	}
	for _, warning := range file.Warnings {
		warning.Path = path
	}
	return file, nil
}

func prepare(ctx context.Context, path string, lim limits) (*File, error) {
	src, err := openSource(ctx, path, lim)
	if err != nil {
		return nil, err
	}
	defer src.close()

	stem, named := splitName(path)
	model := reading{src: src, lim: lim}
	if model.format, err = model.detectFormat(ctx, named); err != nil {
		return nil, err
	}
	found, err := model.check(ctx)
	if err != nil {
		return nil, err
	}
	if !found.needsCopy && !src.isStream() && formatForHiGHS(path) == model.format {
		return &File{Path: path, Warnings: found.warnings}, nil
	}

	dir, err := os.MkdirTemp("", tempPattern)
	if err != nil {
		return nil, err
	}
	stem = strings.ToValidUTF8(stem[:min(len(stem), maxStem)], "_")
	file := &File{Path: filepath.Join(dir, stem+string(model.format)), Warnings: found.warnings, tempDir: dir}
	err = writeNew(file.Path, func(w io.Writer) error {
		_, err := model.pass(ctx, w)
		return err
	})
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return file, nil
}

func writeNew(path string, write func(io.Writer) error) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriterSize(file, initialBuffer)
	if err = write(buffered); err == nil {
		err = buffered.Flush()
	}
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	return err
}
