package highs

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"github.com/gofrs/flock"
)

// Install puts the pinned HiGHS into the user's cache, unless it is there and works, and loads it.
// It tells notices what it does.
func Install(ctx context.Context, notices io.Writer) (*Library, error) {
	lib, err := install(ctx, notices)
	if err != nil {
		return nil, fmt.Errorf("cannot install HiGHS: %w\n%s", err, waysToGet)
	}
	return lib, nil
}

func install(ctx context.Context, notices io.Writer) (*Library, error) {
	i := slices.IndexFunc(Platforms, func(p Platform) bool { return p.OS == runtime.GOOS && p.Arch == runtime.GOARCH })
	if i < 0 {
		return nil, fmt.Errorf("there is no ready-made build for %s/%s", runtime.GOOS, runtime.GOARCH)
	}
	dir, err := cacheDir()
	if err != nil {
		return nil, err
	}
	unlock, err := lockCache(ctx, dir)
	if err != nil {
		return nil, err
	}
	defer unlock()

	// The extras come first: other processes use the folder as soon as HiGHS itself is in it.
	solver, extras := Platforms[i].solverWheel(), Platforms[i].extrasWheel()
	var extrasErr error
	if !extras.isIn(dir) {
		fmt.Fprintln(notices, "Fetching the extras for HiGHS's HiPO method with pip")
		os.Remove(filepath.Join(dir, sharedName(runtime.GOOS, "highs_extras"))) // HiGHS works without them, but not with damaged ones
		extrasErr = extras.install(ctx, dir)
	}
	path := filepath.Join(dir, sharedName(runtime.GOOS, "highs"))
	lib, err := open(path)
	if err != nil || !solver.isIn(dir) {
		fmt.Fprintf(notices, "Fetching HiGHS %s with pip into %s\n", Version, dir)
		if err := solver.install(ctx, dir); err != nil {
			return nil, err
		}
		lib, err = open(path)
	}
	if err == nil && extrasErr != nil {
		fmt.Fprintln(notices, "HiGHS will work without HiPO, because", extrasErr)
	}
	return lib, err
}

// lockCache waits for any other installer, and clears away what a killed one left.
func lockCache(ctx context.Context, dir string) (unlock func(), err error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	lock := flock.New(filepath.Join(dir, ".lock"))
	_, err = lock.TryLockContext(ctx, 100*time.Millisecond)
	if errors.Is(err, errors.ErrUnsupported) {
		// Some cluster file systems have no locks. Renames keep installers apart there, at the cost of a second download.
		return func() {}, nil
	}
	if err != nil {
		return nil, err
	}
	leftovers, _ := fs.Glob(os.DirFS(dir), asidePattern)
	for _, name := range leftovers {
		os.RemoveAll(filepath.Join(dir, name))
	}
	return func() { lock.Close() }, nil
}
