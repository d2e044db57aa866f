//go:build unix

package output

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
)

func TestReplacingKeepsTheModeAndPassesOverClutter(t *testing.T) {
	folder := resultsIn(t.TempDir())
	must(t, files{".DS_Store": "icons"}.writeTo(folder.Path))
	must(t, os.Chmod(folder.Path, 0o750))
	must(t, folder.Write(files{"a.csv": "new"}.writeTo))
	files{".DS_Store": "icons", "a.csv": "new"}.expectIn(t, folder.Path)
	if info, _ := os.Stat(folder.Path); info.Mode().Perm() != 0o750 {
		t.Errorf("the mode is %v", info.Mode())
	}
}

func TestSimultaneousWritersLeaveTheUsersFilesInPlace(t *testing.T) {
	root := t.TempDir()
	folder := resultsIn(root)
	must(t, folder.Write(files{"a.csv": "same"}.writeTo))
	must(t, files{"notes.txt": "mine"}.writeTo(folder.Path))
	var writers sync.WaitGroup
	for range 16 {
		writers.Go(func() {
			if err := errors.Join(folder.Check(), folder.Write(files{"a.csv": "same"}.writeTo)); err != nil {
				t.Error(err)
			}
		})
	}
	writers.Wait()
	files{"out/a.csv": "same", "out/notes.txt": "mine"}.expectIn(t, root)
}

// Root may move anything, so it runs this test again as an ordinary user, beside a folder that stays root's.
func TestSubfoldersThatAreHardToMove(t *testing.T) {
	const rootVariable, nobody = "GRIDPLAN_TEST_FOREIGN_FOLDER", 65534
	if os.Geteuid() == 0 {
		root, err := os.MkdirTemp("", "gridplan") //nolint:usetesting // only root may enter t.TempDir
		must(t, err)
		defer os.RemoveAll(root)
		program, err := os.ReadFile(os.Args[0])
		must(t, errors.Join(err, os.Chmod(root, 0o777), os.WriteFile(filepath.Join(root, "test"), program, 0o755)))
		folder := resultsIn(filepath.Join(root, "work"))
		must(t, folder.Write(files{"a.csv": "old"}.writeTo))
		must(t, files{"b.txt": "mine", "theirs/x": "theirs"}.writeTo(folder.Path))
		must(t, errors.Join(os.Chown(folder.Path, nobody, nobody), os.Chown(filepath.Dir(folder.Path), nobody, nobody)))
		cmd := exec.Command(filepath.Join(root, "test"), "-test.run", t.Name())
		cmd.Dir, cmd.Env = root, []string{rootVariable + "=" + filepath.Dir(folder.Path), "TMPDIR=" + root}
		cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
		if said, err := cmd.CombinedOutput(); err != nil {
			t.Errorf("%v\n%s", err, said)
		}
		return
	}
	folder := resultsIn(t.TempDir())
	frozen := filepath.Join(folder.Path, "paper")
	must(t, folder.Write(files{"a.csv": "old"}.writeTo))
	must(t, errors.Join(files{"paper/x": "mine"}.writeTo(folder.Path), os.Chmod(frozen, 0o555)))
	must(t, folder.Write(files{"a.csv": "new"}.writeTo))
	files{"a.csv": "new", "paper/x": "mine"}.expectIn(t, folder.Path)
	if info, _ := os.Stat(frozen); info.Mode().Perm() != 0o555 {
		t.Errorf("the mode is %v", info.Mode())
	}
	must(t, os.Chmod(frozen, 0o755))

	if root := os.Getenv(rootVariable); root != "" {
		err := resultsIn(root).Write(files{"a.csv": "new"}.writeTo)
		if text := fmt.Sprint(err); !strings.Contains(text, "theirs in it cannot be moved") || !strings.Contains(text, "out.new instead") {
			t.Errorf("got %v", err)
		}
		files{"out/a.csv": "old", "out/b.txt": "mine", "out/theirs/x": "theirs", "out.new/a.csv": "new"}.expectIn(t, root)
	}
}
