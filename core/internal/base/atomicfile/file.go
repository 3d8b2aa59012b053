// Package atomicfile replaces files so that a full disk, a failed write or a kill leaves the
// earlier content whole.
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
	"slices"

	"loopcube/core/internal/base/fault"
)

// Write replaces the file at path by what write produces, or leaves it as it was. The writer is
// buffered. A symbolic link is followed, and an existing file keeps its permissions.
func Write(path string, write func(io.Writer) error) error {
	s, err := stage(path, write)
	if err != nil {
		return explain(path, err)
	}
	if err := os.Rename(s.temp, s.target); err != nil {
		return explain(path, errors.Join(err, os.Remove(s.temp)))
	}
	return nil
}

// Check reports why Write could not create or replace path. It leaves nothing behind.
func Check(path string) error { return explain(path, probe(path)) }

func probe(path string) error {
	s, err := stage(path, func(w io.Writer) error {
		_, err := w.Write([]byte{0}) // a full disk still has room for an empty file
		return err
	})
	if err != nil {
		return err
	}
	return os.Remove(s.temp)
}

// staged is complete new content, on disk beside the file that it will replace.
type staged struct{ temp, target string }

// hiddenBeside returns an unused name in the folder of path: a rename cannot leave its file system.
func hiddenBeside(path, suffix string) string {
	return filepath.Join(filepath.Dir(path), ".loopcube-"+rand.Text()[:10]+suffix)
}

// resolve follows links to the file that path names. The info is nil if there is none yet.
func resolve(path string) (string, fs.FileInfo, error) {
	if path == "" {
		return "", nil, errors.New("the file name is empty")
	}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return path, nil, nil
	case err != nil:
		return "", nil, err
	case info.IsDir():
		return "", nil, errors.New("it is a folder; name a file")
	case !info.Mode().IsRegular():
		return "", nil, errors.New("it is a device or a pipe; name an ordinary file")
	case info.Mode().Perm()&0o222 == 0:
		return "", nil, errors.New("the file is read-only; make it writable or choose another name")
	}
	target, err := filepath.EvalSymlinks(path)
	return target, info, err
}

func stage(path string, write func(io.Writer) error) (staged, error) {
	target, old, err := resolve(path)
	if err != nil {
		return staged{}, err
	}
	s := staged{temp: hiddenBeside(target, ".tmp"), target: target}
	f, err := os.OpenFile(s.temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return staged{}, err
	}
	if err := errors.Join(fill(f, old, write), f.Close()); err != nil {
		return staged{}, errors.Join(err, os.Remove(s.temp))
	}
	return s, nil
}

func fill(f *os.File, old fs.FileInfo, write func(io.Writer) error) error {
	if old != nil {
		// Some file systems (FAT, network shares) have no permissions to keep.
		err := f.Chmod(old.Mode().Perm())
		if err != nil && !errors.Is(err, errors.ErrUnsupported) && !errors.Is(err, fs.ErrPermission) {
			return err
		}
	}
	w := bufio.NewWriterSize(f, 1<<16)
	if err := fault.Catch(func() error { return write(w) }); err != nil {
		return err
	}
	if err := w.Flush(); err != nil {
		return err
	}
	return f.Sync()
}

// writeError words a failure for the user, who never chose the temporary name in its cause.
type writeError struct {
	path  string
	cause error
}

func explain(path string, err error) error {
	if err == nil {
		return nil
	}
	return &writeError{path, err}
}

func (e *writeError) Unwrap() error { return e.cause }

func (e *writeError) Error() string {
	reason := e.cause.Error()
	is := func(kinds []error) bool {
		return slices.ContainsFunc(kinds, func(kind error) bool { return errors.Is(e.cause, kind) })
	}
	switch {
	case is(diskFull):
		reason = "the disk is full; free some space or choose another place"
	case is(tooLarge):
		reason = "the file would pass the size limit of this disk or user; choose another place"
	case is(inUse):
		reason = "another program has it open; close it there or choose another name"
	case errors.Is(e.cause, fs.ErrPermission), is(readOnly):
		reason = "permission denied or read-only folder; choose a folder that you may write to"
	case is(badName):
		reason = "this system does not allow that name; choose a shorter or plainer one"
	case belowFile(e.path):
		reason = "a part of the path is a file, not a folder; choose another place"
	case errors.Is(e.cause, fs.ErrNotExist):
		reason = "its folder does not exist; create it or choose another place"
	}
	return fmt.Sprintf("cannot write %s: %s", e.path, reason)
}

// belowFile reports whether the nearest ancestor of path that exists is no folder. Windows has one
// error number for that and for a missing folder, so the number cannot tell.
func belowFile(path string) bool {
	for dir := filepath.Dir(path); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if info, err := os.Stat(dir); err == nil {
			return !info.IsDir()
		}
	}
	return false
}
