package output

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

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

func (s *stage) commit() error {
	if exists(s.target) {
		if err := os.Rename(s.target, s.displaced()); err != nil {
			return err
		}
	}
	return s.moveTo(s.target)
}

// moveTo gives the fresh folder the user's files and its final name. It can be repeated after a crash.
func (s *stage) moveTo(path string) error {
	if exists(s.displaced()) {
		if err := moveUserFiles(s.displaced(), s.fresh()); err != nil {
			return err
		}
	}
	if err := os.Rename(s.fresh(), path); err != nil {
		return err
	}
	syncPath(filepath.Dir(path))
	return nil
}

// rescue puts a complete folder that could not take its place under a free name beside it.
func (s *stage) rescue() (path string, ok bool) {
	path = freeName(s.target+".new", "")
	return path, s.moveTo(path) == nil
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
		if exists(s.fresh()) && exists(s.displaced()) && s.moveTo(target) != nil {
			s.rescue()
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
		if err := os.Rename(filepath.Join(from, name), kept); err != nil {
			return err
		}
	}
	return nil
}

// freeName returns stem+extension or, if that is taken, the first free one of stem-2, stem-3 and so on.
func freeName(stem, extension string) string {
	name := stem + extension
	for n := 2; exists(name); n++ {
		name = stem + "-" + strconv.Itoa(n) + extension
	}
	return name
}
