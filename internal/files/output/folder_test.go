package output

import (
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// files maps a path with slashes to its contents.
type files map[string]string

func (f files) writeTo(dir string) error {
	for name, text := range f {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
			return err
		}
	}
	return nil
}

// expectIn fails unless dir holds these files and, manifests aside, nothing else.
func (f files) expectIn(t *testing.T, dir string) {
	t.Helper()
	got := files{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if strings.Contains(name, ".partial-") {
			t.Errorf("%s is left over", name)
		}
		if err == nil && entry.Type().IsRegular() && entry.Name() != manifestName {
			var text []byte
			text, err = os.ReadFile(filepath.Join(dir, name))
			got[name] = string(text)
		}
		return err
	}))
	if !maps.Equal(got, f) {
		t.Errorf("got %v, want %v", got, f)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func resultsIn(root string) Folder { return Folder{Path: filepath.Join(root, "out"), Kind: "results"} }

func TestReplacingKeepsTheUsersFiles(t *testing.T) {
	root := t.TempDir()
	folder := resultsIn(root)
	must(t, folder.Write(files{"a.csv": "first", "stale.csv": "first"}.writeTo))
	must(t, files{"notes.txt": "mine", "plots/x.svg": "mine", "b.csv": "mine"}.writeTo(folder.Path))
	for range 2 {
		must(t, folder.Check())
		must(t, folder.Write(files{"a.csv": "second", "b.csv": "second"}.writeTo))
	}
	files{
		"out/a.csv": "second", "out/b.csv": "second",
		"out/notes.txt": "mine", "out/plots/x.svg": "mine", "out/b-2.csv": "mine",
	}.expectIn(t, root)
}

func TestAFailedWriteChangesNothing(t *testing.T) {
	root := t.TempDir()
	must(t, resultsIn(root).Write(files{"a.csv": "first"}.writeTo))
	full := errors.New("disk full")
	err := resultsIn(root).Write(func(dir string) error { return errors.Join(files{"a.csv": "half"}.writeTo(dir), full) })
	if !errors.Is(err, full) {
		t.Errorf("got %v", err)
	}
	err = WriteFile(filepath.Join(root, "out", "a.csv"), func(io.Writer) error { return full })
	if !errors.Is(err, full) {
		t.Errorf("got %v", err)
	}
	files{"out/a.csv": "first"}.expectIn(t, root)
}

func TestCheckRefusesUnusablePlaces(t *testing.T) {
	root := t.TempDir()
	before := files{"thesis/summary.json": `{"format": 1}`, "file": "mine"}
	must(t, before.writeTo(root))
	must(t, os.Mkdir(filepath.Join(root, "here"), 0o777))
	t.Chdir(filepath.Join(root, "here"))
	must(t, Folder{Path: "../other", Kind: "valuation"}.Write(files{}.writeTo))
	for _, test := range []struct {
		folder Folder
		reason string
	}{
		{Folder{"../thesis", "results"}, "not a folder of results"},
		{Folder{"../other", "results"}, "not a folder of results"},
		{Folder{"../thesis", ""}, "not empty"},
		{Folder{"../file", "results"}, "it is a file"},
		{Folder{"../file/out", "results"}, "not a directory"},
		{Folder{".", "results"}, "working directory"},
		{Folder{"", "results"}, "needs a name"},
	} {
		err := test.folder.Check()
		if refusal, ok := errors.AsType[*pathError](err); !ok || !strings.Contains(refusal.Reason, test.reason) {
			t.Errorf("%v: got %v, want %q", test.folder, err, test.reason)
		}
	}
	must(t, Folder{"new/deep/out", "results"}.Check())
	if exists("new") {
		t.Error("Check made a folder")
	}
	before.expectIn(t, root)
}

func TestResultsSurviveWhenTheirPlaceIsTaken(t *testing.T) {
	root := t.TempDir()
	must(t, resultsIn(root).Check())
	must(t, files{"out/thesis.tex": "mine"}.writeTo(root))
	err := resultsIn(root).Write(files{"a.csv": "costly"}.writeTo)
	if err == nil || !strings.Contains(err.Error(), "out.new") {
		t.Errorf("got %v", err)
	}
	files{"out/thesis.tex": "mine", "out.new/a.csv": "costly"}.expectIn(t, root)
}

func TestALinkedFolderIsReplacedAtItsTarget(t *testing.T) {
	root := t.TempDir()
	must(t, os.Mkdir(filepath.Join(root, "real"), 0o777))
	if err := os.Symlink("real", filepath.Join(root, "out")); err != nil {
		t.Skip("no symbolic links here:", err)
	}
	must(t, resultsIn(root).Write(files{"a.csv": "new"}.writeTo))
	files{"real/a.csv": "new"}.expectIn(t, root)
}

func TestAKilledWriterIsClearedUp(t *testing.T) {
	for name, test := range map[string]struct {
		displaced bool
		want      string
	}{"while filling": {false, "first"}, "between the renames": {true, "second"}} {
		t.Run(name, func(t *testing.T) {
			root := t.TempDir()
			folder := resultsIn(root)
			must(t, folder.Write(files{"a.csv": "first"}.writeTo))
			must(t, files{"notes.txt": "mine"}.writeTo(folder.Path))
			killed, err := newStage(folder.Path)
			must(t, err)
			must(t, files{"a.csv": "second"}.writeTo(killed.fresh()))
			must(t, folder.Check())
			if !exists(killed.fresh()) {
				t.Fatal("the folder of a living writer was removed")
			}
			if test.displaced {
				must(t, folder.seal(killed.fresh()))
				must(t, os.Rename(folder.Path, killed.displaced()))
			}
			must(t, killed.lock.Close())

			must(t, folder.Check())
			files{"out/a.csv": test.want, "out/notes.txt": "mine"}.expectIn(t, root)
		})
	}
}
