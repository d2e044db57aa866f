package highs

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
)

const waysToGet = `gridplan needs the HiGHS solver, ` + Version + ` or later. Any one of these provides it:
  - with Python and pip installed, run: gridplan solver install
  - use a release archive of gridplan, which has HiGHS beside the program
  - in a conda environment, run: conda install -c conda-forge highs
  - set HIGHS_LIBRARY to the path of HiGHS's shared library`

var errNotFound = errors.New("HiGHS was not found")

// Find loads the first usable HiGHS from HIGHS_LIBRARY, the executable's folder, the user's cache,
// conda and the system. Unlike Load, it installs nothing.
func Find() (*Library, error) {
	lib, err := search()
	if errors.Is(err, errNotFound) {
		err = fmt.Errorf("%w\n%s", err, waysToGet)
	}
	return lib, err
}

// locate returns the path of a usable HiGHS, which it installs if there is none.
func locate() (string, error) {
	lib, err := search()
	if errors.Is(err, errNotFound) {
		fmt.Fprintln(os.Stderr, "The HiGHS solver was not found, so it is being installed. This happens once.")
		lib, err = Install(context.Background(), os.Stderr)
	}
	if err != nil {
		return "", err
	}
	return lib.Path, nil
}

func search() (*Library, error) {
	if path := os.Getenv("HIGHS_LIBRARY"); path != "" {
		return openChosen(path)
	}
	problems := []error{errNotFound}
	for _, path := range candidates() {
		leftToLoader := !filepath.IsAbs(path)
		if !leftToLoader && !isFile(path) {
			continue
		}
		lib, err := open(path)
		if err == nil {
			return lib, nil
		}
		if !leftToLoader {
			problems = append(problems, err)
		}
	}
	return nil, errors.Join(problems...)
}

// openChosen never falls back on another library: the user asked for this one.
func openChosen(path string) (*Library, error) {
	if inside := filepath.Join(path, sharedName(runtime.GOOS, "highs")); isFile(inside) {
		path = inside
	}
	if absolute, err := filepath.Abs(path); err == nil && isFile(path) {
		path = absolute
	}
	lib, err := open(path)
	if err != nil {
		return nil, fmt.Errorf("HIGHS_LIBRARY: %w", err)
	}
	return lib, nil
}

func candidates() []string {
	var dirs []string
	if program, err := os.Executable(); err == nil {
		if program, err = filepath.EvalSymlinks(program); err == nil {
			dirs = append(dirs, filepath.Dir(program))
		}
	}
	if cache, err := cacheDir(); err == nil {
		dirs = append(dirs, cache)
	}
	if conda := os.Getenv("CONDA_PREFIX"); conda != "" {
		dirs = append(dirs, filepath.Join(conda, "lib"), filepath.Join(conda, "Library", "bin"))
	}
	var paths []string
	for _, dir := range dirs {
		if filepath.IsAbs(dir) {
			paths = append(paths, filepath.Join(dir, sharedName(runtime.GOOS, "highs")))
		}
	}
	return append(paths, systemPaths...)
}

// systemPaths never lead to the working directory, where a downloaded case could bring a library of its own.
var systemPaths = func() (paths []string) {
	name := sharedName(runtime.GOOS, "highs")
	switch runtime.GOOS {
	case "windows":
		for _, dir := range filepath.SplitList(os.Getenv("PATH")) {
			if filepath.IsAbs(dir) {
				paths = append(paths, filepath.Join(dir, name))
			}
		}
		return paths
	case "darwin":
		return []string{"/opt/homebrew/lib/" + name, "/usr/local/lib/" + name}
	default:
		return []string{name, name + ".1", "/usr/local/lib/" + name}
	}
}()

func cacheDir() (string, error) {
	cache, err := os.UserCacheDir()
	return filepath.Join(cache, "gridplan", "highs-"+Version), err
}

// sharedName returns the file name of a shared library on an operating system.
func sharedName(system, library string) string {
	switch system {
	case "windows":
		return library + ".dll"
	case "darwin":
		return "lib" + library + ".dylib"
	default:
		return "lib" + library + ".so"
	}
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// HasHiPO tells whether solver=hipo is available. It needs the extras library beside HiGHS.
func (l *Library) HasHiPO() bool {
	h := l.api.create()
	defer l.api.destroy(h)
	l.api.setOption(h, "output_flag", "false")
	return l.api.setOption(h, "solver", "hipo") == 0
}
