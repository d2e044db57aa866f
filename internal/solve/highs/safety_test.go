package highs

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/gridplan/gridplan/internal/lp"
)

func TestAnInstanceThatIsGoneIsNeverCalled(t *testing.T) {
	var p lp.Problem
	p.AddRow(1, 1, lp.T(1, p.AddCol(1, 0, 2)))
	s, err := New(&p, true, nil)
	if err != nil {
		t.Fatal(err)
	}
	s.Close()
	s.Set(Options{"solver": "simplex"})
	s.SetColBounds([]lp.Col{0}, []float64{0}, []float64{1})
	s.SetCosts([]lp.Col{0}, []float64{1})
	s.Forget()
	if status, err := s.Run(t.Context()); status != Stopped || err != nil || s.HasSolution() || s.Basis() != nil || s.Solution(nil).Objective != lp.Inf {
		t.Errorf("got %v, %v", status, err)
	}
}

func TestALackOfMemoryIsAnErrorAndNoReasonToTryAgain(t *testing.T) {
	const memoryLimit = 18 // kHighsModelStatusMemoryLimit
	if _, err := statusOf(memoryLimit); !errors.Is(err, errNoMemory) {
		t.Errorf("got %v", err)
	}
}

func TestALibraryThatIsCutShortIsRefused(t *testing.T) {
	lib, err := Load()
	if err != nil {
		t.Fatal(err)
	}
	whole, err := os.ReadFile(lib.Path)
	if err != nil || runtime.GOOS == "windows" {
		t.Skip("the loader found HiGHS by itself, or checks it itself")
	}
	cut := filepath.Join(t.TempDir(), filepath.Base(lib.Path))
	if err := os.WriteFile(cut, whole[:len(whole)/3], 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := open(cut); err == nil || !strings.Contains(err.Error(), "cut short") {
		t.Errorf("got %v", err)
	}
}

func TestPipMayDownloadOutsideAVirtualEnvironment(t *testing.T) {
	t.Setenv("PIP_REQUIRE_VIRTUALENV", "true")
	if env := pipCommand(t.Context(), []string{"pip"}, t.TempDir()).Environ(); slices.Contains(env, "PIP_REQUIRE_VIRTUALENV=true") {
		t.Error("pip would refuse")
	}
}
