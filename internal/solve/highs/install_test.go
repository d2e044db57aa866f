//go:build unix

package highs

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
)

// emptyMachine leaves the test with an empty cache and without pip, and returns the real library's path.
func emptyMachine(t *testing.T) string {
	t.Helper()
	lib, err := Load()
	if err != nil {
		t.Fatal(err)
	}
	if !filepath.IsAbs(lib.Path) {
		t.Skip("HiGHS is installed system-wide, and the test needs the path of its file")
	}
	for _, name := range []string{"HOME", "XDG_CACHE_HOME", "PATH"} {
		t.Setenv(name, t.TempDir())
	}
	original := systemPaths
	systemPaths = nil
	t.Cleanup(func() { systemPaths = original })
	t.Setenv("HIGHS_LIBRARY", "")
	t.Setenv("CONDA_PREFIX", "")
	return lib.Path
}

// fakePip serves a wheel that holds the real library, but no extras, and logs each download to the file returned.
func fakePip(t *testing.T, library string, pinned bool) (log string) {
	t.Helper()
	platform := Platform{OS: runtime.GOOS, Arch: runtime.GOARCH}
	content, err := os.ReadFile(library)
	if err != nil {
		t.Fatal(err)
	}
	var wheel bytes.Buffer
	archive := zip.NewWriter(&wheel)
	for _, file := range platform.solverWheel().files {
		w, _ := archive.CreateHeader(&zip.FileHeader{Name: file.path})
		_, _ = w.Write(content)
	}
	archive.Close()
	if pinned {
		platform.solverHash = fmt.Sprintf("%x", sha256.Sum256(wheel.Bytes()))
	}
	original := Platforms
	Platforms = []Platform{platform}
	t.Cleanup(func() { Platforms = original })

	bin := os.Getenv("PATH")
	const script = `#!/bin/sh
case "$*" in
--version) ;;
*highsbox==*) echo download >> "$PATH/log"; /bin/cp "$PATH/wheel" highsbox.whl ;;
*) echo no such package; exit 1 ;;
esac
`
	if err := errors.Join(
		os.WriteFile(filepath.Join(bin, "wheel"), wheel.Bytes(), 0o666),
		os.WriteFile(filepath.Join(bin, "pip"), []byte(script), 0o777),
	); err != nil {
		t.Fatal(err)
	}
	return filepath.Join(bin, "log")
}

func TestInstallersTakeTurnsAndManageWithoutExtras(t *testing.T) {
	log := fakePip(t, emptyMachine(t), true)
	var installers sync.WaitGroup
	for range 3 {
		installers.Go(func() {
			var notices strings.Builder
			if _, err := Install(t.Context(), &notices); err != nil || !strings.Contains(notices.String(), "without HiPO") {
				t.Errorf("got %v, with the notices %q", err, &notices)
			}
		})
	}
	installers.Wait()
	if downloads, _ := os.ReadFile(log); string(downloads) != "download\n" {
		t.Errorf("the downloads were %q, want one", downloads)
	}
	cache, _ := cacheDir()
	if lib, err := Find(); err != nil || filepath.Dir(lib.Path) != cache {
		t.Errorf("found %v, %v; want the library in %s", lib, err, cache)
	}
}

func TestADamagedLibraryIsInstalledAgain(t *testing.T) {
	fakePip(t, emptyMachine(t), true)
	cache, _ := cacheDir()
	path := filepath.Join(cache, sharedName(runtime.GOOS, "highs"))
	if err := errors.Join(os.MkdirAll(cache, 0o777), os.WriteFile(path, []byte("damaged"), 0o666)); err != nil {
		t.Fatal(err)
	}
	if _, err := Find(); err == nil || !strings.Contains(err.Error(), path) {
		t.Errorf("got %v, want the damaged file named", err)
	}
	if got, err := locate(); err != nil || got != path {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestAWheelWithAnotherHashIsRefused(t *testing.T) {
	fakePip(t, emptyMachine(t), false)
	if _, err := Install(t.Context(), io.Discard); err == nil || !strings.Contains(err.Error(), "not the pinned") {
		t.Errorf("got %v", err)
	}
	cache, _ := cacheDir()
	if left, _ := os.ReadDir(cache); len(left) != 1 || left[0].Name() != ".lock" {
		t.Errorf("the cache holds %v", left)
	}
}

func TestWithoutPipTheOtherWaysAreNamed(t *testing.T) {
	emptyMachine(t)
	if _, err := locate(); !errors.Is(err, errNoPip) || !strings.Contains(err.Error(), "HIGHS_LIBRARY") {
		t.Errorf("got %v", err)
	}
}

func TestSearchOrder(t *testing.T) {
	library := emptyMachine(t)
	conda := t.TempDir()
	cache, _ := cacheDir()
	t.Setenv("CONDA_PREFIX", conda)
	for _, dir := range []string{filepath.Join(conda, "lib"), cache} {
		path := filepath.Join(dir, sharedName(runtime.GOOS, "highs"))
		if err := errors.Join(os.MkdirAll(dir, 0o777), os.Symlink(library, path)); err != nil {
			t.Fatal(err)
		}
		if lib, err := Find(); err != nil || lib.Path != path {
			t.Errorf("found %v, %v; want %s", lib, err, path)
		}
	}
	t.Setenv("HIGHS_LIBRARY", filepath.Join(conda, "missing"))
	if _, err := locate(); err == nil || !strings.HasPrefix(err.Error(), "HIGHS_LIBRARY") {
		t.Errorf("got %v, want no fallback from HIGHS_LIBRARY", err)
	}
}
