package output

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gofrs/flock"
)

// stage is the hidden sibling in which a folder is prepared. It holds a lock for as long as its writer
// lives, the fresh folder, and, once that is complete, the folder that it displaces.
type stage struct {
	dir, target string
	lock        *flock.Flock
}

func stageAt(dir, target string) *stage {
	return &stage{dir, target, flock.New(filepath.Join(dir, "lock"))}
}

func (s *stage) fresh() string     { return filepath.Join(s.dir, "new") }
func (s *stage) displaced() string { return filepath.Join(s.dir, "old") }

func newStage(target string) (*stage, error) {
	dir, err := os.MkdirTemp(filepath.Split(asidePrefix(target)))
	if err != nil {
		return nil, err
	}
	s := stageAt(dir, target)
	// Where the file system has no locks, recoverStages gets none either, and leaves the stage alone.
	_ = s.lock.Lock()
	if err := os.Mkdir(s.fresh(), 0o777); err != nil {
		s.release()
		return nil, err
	}
	return s, nil
}

// takeTurn keeps other writers from replacing the target until its result is called, and clears up after killed ones.
// Where a folder cannot be locked, a writer that loses a race rolls back.
func takeTurn(target string) (end func()) {
	const longestWait = 5 * time.Second
	ctx, cancel := context.WithTimeout(context.Background(), longestWait)
	defer cancel()
	lock := flock.New(filepath.Dir(target), flock.SetFlag(os.O_RDONLY))
	_, _ = lock.TryLockContext(ctx, 2*time.Millisecond)
	recoverStages(target)
	return func() { lock.Close() }
}

// commit puts the fresh folder in place, with the user's files and the old folder's mode, or else leaves all as it was.
func (s *stage) commit() error {
	if exists(s.target) {
		if err := os.Rename(s.target, s.displaced()); err != nil {
			return err
		}
	}
	return s.finish()
}

// finish is the part of commit that can be repeated after a crash.
func (s *stage) finish() (err error) {
	if old, statErr := os.Stat(s.displaced()); statErr == nil {
		if err = moveUserFiles(s.displaced(), s.fresh()); err == nil {
			_ = os.Chmod(s.fresh(), old.Mode()) // some file systems have no modes
		}
	}
	if err == nil {
		err = os.Rename(s.fresh(), s.target)
	}
	if err != nil && exists(s.displaced()) {
		return errors.Join(err, s.rollBack())
	}
	syncPath(filepath.Dir(s.target))
	return err
}

// rollBack gives the displaced folder its files and its name back. The error says where they are if that fails.
func (s *stage) rollBack() error {
	if kind, _ := readManifest(s.fresh()); kind != "" && moveUserFiles(s.fresh(), s.displaced()) != nil {
		return fmt.Errorf("your own files are in %s", s.dir)
	}
	if os.Rename(s.displaced(), s.target) == nil {
		return nil
	}
	kept := freeName(s.target+".old", "")
	if os.Rename(s.displaced(), kept) != nil {
		kept = s.displaced()
	}
	return fmt.Errorf("the earlier folder, with your own files, is now %s", kept)
}

// rescue puts a complete folder that could not take its place under a free name beside it.
func (s *stage) rescue() (path string, ok bool) {
	path = freeName(s.target+".new", "")
	return path, !exists(s.displaced()) && os.Rename(s.fresh(), path) == nil
}

// release removes the stage, unless a commit stopped half way: the user's files are in it then.
func (s *stage) release() {
	s.lock.Close()
	if !exists(s.fresh()) || !exists(s.displaced()) {
		os.RemoveAll(s.dir)
	}
}

// recoverStages finishes the commits of writers that were killed, and removes their unfinished folders.
func recoverStages(target string) {
	parent, prefix := filepath.Split(asidePrefix(target))
	entries, _ := os.ReadDir(parent)
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), prefix) {
			continue
		}
		s := stageAt(filepath.Join(parent, entry.Name()), target)
		if !exists(s.fresh()) && !exists(s.displaced()) {
			continue // its writer may be about to take the lock
		}
		if free, _ := s.lock.TryLock(); !free {
			continue
		}
		if exists(s.fresh()) && exists(s.displaced()) {
			if err := s.finish(); err != nil {
				kept, _ := s.rescue()
				fmt.Fprintf(os.Stderr, "An interrupted write to %s cannot be finished, so its files are in %s: %v\n", target, kept, err)
			}
		}
		s.release()
	}
}

// moveUserFiles moves whatever the manifest of from does not list.
func moveUserFiles(from, to string) error {
	entries, err := os.ReadDir(from)
	if err != nil {
		return err
	}
	_, written := readManifest(from)
	for _, entry := range entries {
		name := entry.Name()
		if !entry.IsDir() && slices.Contains(written, name) {
			continue
		}
		extension := filepath.Ext(name)
		kept := freeName(to+string(filepath.Separator)+strings.TrimSuffix(name, extension), extension)
		if err := move(filepath.Join(from, name), kept); err != nil {
			return fmt.Errorf("%s in it cannot be moved: %w", name, cmp.Or(errors.Unwrap(err), err))
		}
	}
	return nil
}

// move is os.Rename, also for a read-only folder, which Unix lets change its parent only while it is writable.
func move(from, to string) error {
	err := os.Rename(from, to)
	if info, statErr := os.Lstat(from); errors.Is(err, fs.ErrPermission) && statErr == nil && info.IsDir() && os.Chmod(from, info.Mode()|0o200) == nil {
		if err = os.Rename(from, to); err != nil {
			to = from
		}
		_ = os.Chmod(to, info.Mode())
	}
	return err
}

// freeName returns stem+extension or, if that is taken, the first free one of stem-2, stem-3 and so on.
func freeName(stem, extension string) string {
	name := stem + extension
	for n := 2; exists(name); n++ {
		name = stem + "-" + strconv.Itoa(n) + extension
	}
	return name
}
