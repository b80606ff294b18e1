// Package atomicfile writes files so that a reader sees the old content or the
// whole new content, never a part.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write replaces the file at path with what write produces.
func Write(path string, write func(io.Writer) error) error {
	return Produce(path, func(name string) error {
		file, err := os.OpenFile(name, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return err
		}
		buffered := bufio.NewWriter(file)
		return errors.Join(write(buffered), buffered.Flush(), file.Close())
	})
}

// Produce replaces the file at path with the one that produce writes under
// the name it is given. That name has the same extension, for writers that
// choose a format by it. A symbolic link is followed, and a device or pipe is
// written directly, since renaming would destroy it.
func Produce(path string, produce func(name string) error) error {
	if err := replace(path, produce); err != nil {
		return describe(path, err)
	}
	return nil
}

// Check reports now whether path could be written, so that a long computation
// is not lost to a mistyped folder.
func Check(path string) error {
	target, inPlace, err := resolve(path)
	if err == nil && !inPlace {
		var name string
		if name, err = createBeside(target, filepath.Ext(path)); err == nil {
			err = os.Remove(name)
		}
	}
	if err != nil {
		return describe(path, err)
	}
	return nil
}

// Replaces reports whether a write to path would undo an earlier one, as it
// does not on a device or a pipe.
func Replaces(path string) bool {
	_, inPlace, _ := resolve(path)
	return !inPlace
}

// Folder returns where a working file for path belongs: on the same disk, unless path is a device or a pipe.
func Folder(path string) string {
	if target, inPlace, err := resolve(path); err == nil && !inPlace {
		return filepath.Dir(target)
	}
	return os.TempDir()
}

func replace(path string, produce func(name string) error) error {
	target, inPlace, err := resolve(path)
	if err != nil {
		return err
	}
	if inPlace {
		return produce(path)
	}
	name, err := createBeside(target, filepath.Ext(path))
	if err != nil {
		return err
	}
	defer os.Remove(name)
	if err := produce(name); err != nil {
		return err
	}
	file, err := os.Open(name)
	if err != nil {
		return err
	}
	if old, err := os.Stat(target); err == nil {
		_ = file.Chmod(old.Mode().Perm()) // Some file systems have no modes.
	}
	if err := errors.Join(file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(name, target)
}

func resolve(path string) (target string, inPlace bool, err error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return path, false, nil
	case err != nil:
		return "", false, err
	case info.IsDir():
		return "", false, errors.New("it is a folder")
	case !info.Mode().IsRegular() || isStandardStream(info):
		return path, true, nil
	}
	target, err = filepath.EvalSymlinks(path)
	return target, false, err
}

// isStandardStream recognises /dev/stdout when the shell has sent it to a file.
func isStandardStream(info fs.FileInfo) bool {
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if open, err := stream.Stat(); err == nil && os.SameFile(info, open) {
			return true
		}
	}
	return false
}

// createBeside keeps the extension, which google/renameio cannot, and HiGHS picks a format by.
func createBeside(target, extension string) (string, error) {
	name := filepath.Join(filepath.Dir(target), ".partial-"+rand.Text()+extension)
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return "", err
	}
	return name, file.Close()
}

// describe names the user's path and hides the temporary one.
func describe(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
