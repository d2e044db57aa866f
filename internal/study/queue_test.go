//go:build unix

package study

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

func TestWaitingOutlastsAFailedSqueue(t *testing.T) {
	dir := t.TempDir()
	const squeue = "#!/bin/sh\n[ -e \"$0.asked\" ] && exit 0\n: > \"$0.asked\"\necho 'Socket timed out' >&2\nexit 1\n"
	f := &Folder{Dir: dir}
	if err := errors.Join(os.WriteFile(filepath.Join(dir, "squeue"), []byte(squeue), 0o700), writeJSON(f.path(submissionFile), submission{JobName: "j"})); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", dir)
	if err := f.Wait(t.Context()); err != nil {
		t.Error(err)
	}
	if _, err := os.Stat(filepath.Join(dir, "squeue.asked")); err != nil {
		t.Error(err)
	}
}
