// Package output writes files and folders that appear whole or not at all, and tidy tables as CSV and workbooks.
package output

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// pathError reports a place that output cannot or must not be written to.
type pathError struct{ Path, Reason string }

func (e *pathError) Error() string { return fmt.Sprintf("cannot write to %s: %s", e.Path, e.Reason) }

// BadInput marks the error as one that the user can mend.
func (e *pathError) BadInput() bool { return true }

// unusable reports a file or folder that cannot be made, under the name that the user knows.
func unusable(path string, err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = failure.Err
	}
	if errors.Is(err, syscall.ENOSPC) {
		return fmt.Errorf("cannot write to %s: %w", path, err) // the path is not to blame
	}
	return &pathError{path, err.Error()}
}

// renamed reports a failed write to a hidden file under the name that the user knows.
func renamed(path string, err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok && strings.Contains(failure.Path, asideMark) {
		return &fs.PathError{Op: failure.Op, Path: path, Err: failure.Err}
	}
	return err
}

// WriteFile writes a file aside, syncs it and renames it to path. A pipe or device is written directly.
func WriteFile(path string, write func(io.Writer) error) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		device, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return unusable(path, err)
		}
		return errors.Join(buffered(device, write), device.Close())
	}
	target, err := resolve(path)
	if err != nil {
		return unusable(path, err)
	}
	aside := asidePrefix(target) + rand.Text()[:8]
	file, err := os.OpenFile(aside, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return unusable(path, err)
	}
	defer os.Remove(aside)
	if err = buffered(file, write); err == nil {
		err = file.Sync()
	}
	if err := errors.Join(err, file.Close()); err != nil {
		return renamed(path, err)
	}
	return os.Rename(aside, target)
}

func buffered(w io.Writer, write func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(w, 1<<16)
	if err := write(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// resolve makes path absolute and follows its links, so that a rename replaces what a link points to.
func resolve(path string) (string, error) {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	return filepath.Abs(path)
}

const asideMark = ".partial-"

// asidePrefix starts the name of unfinished output. It is a sibling, because a rename cannot cross file systems.
func asidePrefix(target string) string {
	const longest = 200 // leaves room for the rest within a file name's 255 bytes
	name := []rune(filepath.Base(target))
	for len(string(name)) > longest {
		name = name[:len(name)-1]
	}
	return filepath.Join(filepath.Dir(target), "."+string(name)+asideMark)
}

// syncPath flushes a file or folder. Some systems cannot sync a folder or a file opened to read,
// which costs durability only.
func syncPath(path string) {
	if file, err := os.Open(path); err == nil {
		_ = file.Sync()
		file.Close()
	}
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
