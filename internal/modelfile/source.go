package modelfile

import (
	"context"
	"errors"
	"io"
	"math"
	"os"
)

// source is an input that can be read from its start more than once.
type source struct {
	file *os.File
	// spool keeps what has been read from a pipe. It is nil for a regular file.
	spool   *os.File
	spooled int64
	drained bool // a terminal would block if read again after its end
	unwatch func() bool
}

func openSource(ctx context.Context, path string, lim limits) (*source, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, faultAt(0, "this is a folder, not a model file")
	case !info.Mode().IsRegular():
		return openStream(ctx, path)
	}
	if err := lim.checkSize(info.Size()); err != nil {
		return nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	return &source{file: file}, nil
}

func openStream(ctx context.Context, path string) (*source, error) {
	file, err := openUnlessCancelled(ctx, path)
	if err != nil {
		return nil, err
	}
	spool, err := os.CreateTemp("", tempPattern)
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	// Closing the pipe wakes a read that waits on a silent writer.
	unwatch := context.AfterFunc(ctx, func() { _ = file.Close() })
	return &source{file: file, spool: spool, unwatch: unwatch}, nil
}

// openUnlessCancelled exists because opening a named pipe waits for a writer.
func openUnlessCancelled(ctx context.Context, path string) (*os.File, error) {
	type opened struct {
		file *os.File
		err  error
	}
	result := make(chan opened)
	go func() {
		file, err := os.Open(path)
		select {
		case result <- opened{file, err}:
		case <-ctx.Done():
			if err == nil {
				_ = file.Close()
			}
		}
	}()
	select {
	case r := <-result:
		return r.file, r.err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func (s *source) isStream() bool { return s.spool != nil }

// fromStart returns a reader of the whole input, and retires any earlier one.
func (s *source) fromStart() io.Reader {
	if !s.isStream() {
		return io.NewSectionReader(s.file, 0, math.MaxInt64)
	}
	return io.MultiReader(io.NewSectionReader(s.spool, 0, s.spooled), readerFunc(s.readAndSpool))
}

func (s *source) readAndSpool(p []byte) (int, error) {
	if s.drained {
		return 0, io.EOF
	}
	n, err := s.file.Read(p)
	s.drained = errors.Is(err, io.EOF)
	if _, err := s.spool.Write(p[:n]); err != nil {
		return 0, err
	}
	s.spooled += int64(n)
	return n, err
}

// close reports nothing, as all that was needed has been read by now.
func (s *source) close() {
	_ = s.file.Close()
	if s.isStream() {
		s.unwatch()
		_ = s.spool.Close()
		_ = os.Remove(s.spool.Name())
	}
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }
