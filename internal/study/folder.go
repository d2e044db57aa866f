// Package study runs a grid of scenarios, each as its own process, on this machine or through Slurm.
//
// Whether a run is finished is read from its results folder alone, so there is no record that could
// disagree with the results after a crash.
package study

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"github.com/gridplan/gridplan/internal/badinput"
	"github.com/gridplan/gridplan/internal/files/output"
	"github.com/gridplan/gridplan/internal/study/spec"
)

// The contents of a study's folder, beside the comparison.
const (
	planFile = "study.json"
	lockFile = ".lock"
	runsDir  = "runs"
	logsDir  = "logs"
)

// Folder is a study's folder, with the plan that it is working through.
type Folder struct {
	Dir  string
	Plan *spec.Plan
	lock *flock.Flock
}

// Open opens the folder of a study that has been started, to read it.
func Open(dir string) (*Folder, error) {
	f := &Folder{Plan: new(spec.Plan)}
	var err error
	if f.Dir, err = filepath.Abs(dir); err != nil {
		return nil, err
	}
	switch err := readJSON(f.path(planFile), f.Plan); {
	case errors.Is(err, fs.ErrNotExist):
		return nil, badinput.Errorf("%s is not the folder of a study: it has no %s", dir, planFile)
	case err != nil:
		return nil, badinput.Errorf("%s is not the folder of a study: %w", dir, err)
	case !f.Plan.IsWellFormed():
		return nil, badinput.Errorf("%s is not the folder of a study: its %s is not of format %d", dir, planFile, spec.PlanFormat)
	}
	return f, nil
}

// Start claims a new, empty or earlier study folder for the plan. It fails if another study is at work
// there, on this machine or in Slurm. The caller closes the folder.
func Start(ctx context.Context, dir string, plan *spec.Plan) (*Folder, error) {
	absolute, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	f := &Folder{Dir: absolute, Plan: plan}
	if err := checkUsable(dir); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, badinput.Mark(err)
	}
	if err := f.acquire(ctx, time.Second); err != nil {
		return nil, err
	}
	if err := f.prepare(ctx); err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

// checkUsable lets hidden files pass: a study killed at its very start leaves only those.
func checkUsable(dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return badinput.Mark(err)
	}
	if slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return !hidden(e) && !output.IsClutter(e) }) {
		if _, err := Open(dir); err != nil {
			return badinput.Errorf("%w; name a new or empty folder", err)
		}
	}
	return nil
}

func hidden(e fs.DirEntry) bool { return strings.HasPrefix(e.Name(), ".") }

// acquire takes the lock, which the system gives back however the process ends. It waits a little,
// because `study status` takes the lock for an instant to see whether it is free.
func (f *Folder) acquire(ctx context.Context, patience time.Duration) error {
	f.lock = flock.New(f.path(lockFile), flock.SetPermissions(0o666))
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	_, err := f.lock.TryLockContext(ctx, 20*time.Millisecond)
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return fmt.Errorf("another study is running in %s; wait for it to end, or name another folder", f.Dir)
	case errors.Is(err, errors.ErrUnsupported):
		return nil // some cluster file systems have no locks; the check for queued jobs still holds there
	case err != nil:
		return fmt.Errorf("cannot lock %s: %w", f.Dir, err)
	}
	return nil
}

// inUse reports whether a process holds the lock.
func (f *Folder) inUse() bool {
	lock := flock.New(f.path(lockFile), flock.SetFlag(os.O_RDONLY))
	defer lock.Close()
	free, err := lock.TryRLock()
	return err == nil && !free
}

// Close lets other studies use the folder.
func (f *Folder) Close() {
	if f.lock != nil {
		f.lock.Close()
	}
}

func (f *Folder) prepare(ctx context.Context) error {
	if err := f.checkNoJobs(ctx); err != nil {
		return err
	}
	if err := writeJSON(f.path(planFile), f.Plan); err != nil {
		return err
	}
	for _, dir := range []string{runsDir, logsDir} {
		if err := os.MkdirAll(f.path(dir), 0o777); err != nil {
			return err
		}
	}
	output.RemoveUnfinished(f.Dir)
	output.RemoveUnfinished(f.path(logsDir))
	return nil
}

func (f *Folder) path(parts ...string) string { return filepath.Join(f.Dir, filepath.Join(parts...)) }

func (f *Folder) results(name string) string { return f.path(runsDir, name) }

func readJSON(path string, target any) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(text, target); err != nil {
		return fmt.Errorf("%s: %w", filepath.Base(path), err)
	}
	return nil
}

func writeJSON(path string, value any) error {
	return output.WriteFile(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(value)
	})
}
