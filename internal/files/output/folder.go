package output

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"
)

// Folder is a folder that appears whole or not at all.
type Folder struct {
	Path string
	// Kind names the contents, such as "run results". An earlier folder of the same kind is replaced,
	// and whatever the user added to it is kept. Without a kind, only an empty folder is replaced.
	Kind string
}

// manifestName is the file that lists a folder's kind and then the files written, one a line.
const manifestName = ".gridplan"

// Check tells whether Write could succeed, and leaves nothing behind. Call it before long work.
func (f Folder) Check() error {
	target, err := f.target()
	if err != nil {
		return err
	}
	defer takeTurn(target)()
	if err := f.checkReplaceable(target); err != nil {
		return err
	}
	first := target // the first folder that Write would have to make
	for !exists(filepath.Dir(first)) && filepath.Dir(first) != first {
		first = filepath.Dir(first)
	}
	probe, err := os.MkdirTemp(filepath.Split(asidePrefix(first)))
	if err != nil {
		return unusable(f.Path, err)
	}
	defer os.Remove(probe)
	if !exists(target) {
		return nil
	}
	inside := filepath.Join(target, filepath.Base(probe))
	if os.Rename(probe, inside) != nil {
		return &pathError{f.Path, "it is read-only or a mount point, so it cannot be replaced; name a folder inside it or elsewhere"}
	}
	return os.Remove(inside)
}

// Write has fill write files into an empty folder, and then puts that folder in place.
func (f Folder) Write(fill func(dir string) error) error {
	target, err := f.target()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
		return unusable(f.Path, err)
	}
	takeTurn(target)()
	s, err := newStage(target)
	if err != nil {
		return unusable(f.Path, err)
	}
	defer s.release()
	if err := fill(s.fresh()); err != nil {
		return renamed(f.Path, err)
	}
	if err := f.seal(s.fresh()); err != nil {
		return err
	}
	defer takeTurn(target)()
	if err = f.checkReplaceable(target); err == nil {
		if err = s.commit(); err != nil {
			err = fmt.Errorf("cannot replace %s: %w", f.Path, err)
		}
	}
	if err != nil && f.Kind != "" {
		if kept, ok := s.rescue(); ok {
			return fmt.Errorf("%w\nThe %s are in %s instead", err, f.Kind, kept)
		}
	}
	return err
}

// target returns the folder's real path.
func (f Folder) target() (string, error) {
	if f.Path == "" {
		return "", &pathError{`""`, "the folder needs a name"}
	}
	target, err := resolve(f.Path)
	if err != nil {
		return "", unusable(f.Path, err)
	}
	return target, nil
}

func (f Folder) checkReplaceable(target string) error {
	info, err := os.Stat(target)
	switch {
	case errors.Is(err, fs.ErrNotExist) && !exists(target):
		return nil
	case err != nil:
		return unusable(f.Path, err)
	case !info.IsDir():
		return &pathError{f.Path, "it is a file, not a folder"}
	}
	if here, err := os.Stat("."); err == nil && os.SameFile(info, here) {
		return &pathError{f.Path, "it is the working directory, which cannot be replaced; name a folder inside it"}
	}
	entries, err := os.ReadDir(target)
	if err != nil {
		return unusable(f.Path, err)
	}
	kind, _ := readManifest(target)
	entries = slices.DeleteFunc(entries, IsClutter)
	switch {
	case len(entries) == 0 || f.Kind != "" && kind == f.Kind:
		return nil
	case f.Kind == "":
		return &pathError{f.Path, "it is not empty; name a new or empty folder"}
	default:
		return &pathError{f.Path, "it is not empty and is not a folder of " + f.Kind + "; name a new or empty folder"}
	}
}

// seal records what was written, and syncs it.
func (f Folder) seal(dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	// Side by side, the syncs share their waits for the disk.
	const syncsAtOnce = 16
	var syncs errgroup.Group
	syncs.SetLimit(syncsAtOnce)
	lines := []string{f.Kind}
	for _, entry := range entries {
		lines = append(lines, entry.Name())
		syncs.Go(func() error {
			syncPath(filepath.Join(dir, entry.Name()))
			return nil
		})
	}
	_ = syncs.Wait()
	if f.Kind != "" {
		manifest := filepath.Join(dir, manifestName)
		if err := os.WriteFile(manifest, []byte(strings.Join(lines, "\n")+"\n"), 0o666); err != nil {
			return err
		}
		syncPath(manifest)
	}
	syncPath(dir)
	return nil
}

func readManifest(dir string) (kind string, files []string) {
	text, err := os.ReadFile(filepath.Join(dir, manifestName))
	if err != nil {
		return "", nil
	}
	lines := strings.Split(strings.ReplaceAll(string(text), "\r", ""), "\n")
	return lines[0], append(lines[1:], manifestName)
}
