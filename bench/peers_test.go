package bench

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"runtime"
	"sync"
	"testing"
	"time"
)

// peerLimit is how long a peer may take on a case.
const peerLimit = 2 * time.Minute

// peerPython returns the Python of an environment with the peers. It is kept beside the build, since it takes a minute to make.
var peerPython = sync.OnceValues(func() (string, error) {
	const environment = "../bin/peers"
	python := filepath.Join(environment, "bin", "python")
	if runtime.GOOS == "windows" {
		python = filepath.Join(environment, "Scripts", "python.exe")
	}
	for _, command := range [][]string{
		{"python3", "-m", "venv", environment},
		{python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-r", "requirements.txt"},
	} {
		if printed, err := exec.CommandContext(context.Background(), command[0], command[1:]...).CombinedOutput(); err != nil {
			return "", fmt.Errorf("%q: %w\n%s", command, err, printed)
		}
	}
	return python, nil
})

// peerAnswer is what peers.py prints.
type peerAnswer struct {
	Solved        bool
	Seconds, Cost float64
}

// runPeer returns the answer of peers.py, which is nil if it passed the limit, and the seconds that its process took.
func runPeer(b *testing.B, args ...string) (answer *peerAnswer, seconds float64) {
	b.Helper()
	python, err := peerPython()
	if err != nil {
		b.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(b.Context(), peerLimit)
	defer cancel()
	began := time.Now()
	printed, err := exec.CommandContext(ctx, python, append([]string{"peers.py"}, args...)...).Output()
	seconds = time.Since(began).Seconds()
	if ctx.Err() != nil {
		return nil, peerLimit.Seconds()
	}
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		b.Fatalf("peers.py: %v\n%s", err, exit.Stderr)
	}
	if err == nil {
		err = json.Unmarshal(printed, &answer)
	}
	if err != nil {
		b.Fatalf("peers.py: %v\n%s", err, printed)
	}
	return answer, seconds
}

// benchmarkPIQP times the solve of the exported model. A peer's failure is a result, and no miss of ours.
func (t target) benchmarkPIQP(b *testing.B) {
	onlyInFull(b)
	model := filepath.Join(b.TempDir(), "model.mps")
	timeCommand(b, builtProgram(b), append(append([]string{"export"}, t.arguments(b)...), model)...)
	answer, seconds := runPeer(b, "piqp", model)
	r := rival{seconds: seconds, over: true}
	if answer != nil {
		r = rival{seconds: answer.Seconds}
		if !answer.Solved {
			r.method = "unsolved"
		} else if off := math.Abs(answer.Cost/t.cost - 1); off > defaultGap+t.doubt {
			r.method = fmt.Sprintf("%.2g%% off", 100*off)
		}
	}
	r.report(b)
	rowOf(t.name()).piqp = &r
}

// benchmarkPyPSA times a whole run on the network that scigrid-de was converted from.
func benchmarkPyPSA(b *testing.B) {
	onlyInFull(b)
	const costOfTheDay = 6_684_817.32
	answer, seconds := runPeer(b, "pypsa", sharedCase(b, "pypsa/scigrid-de"), filepath.Join(b.TempDir(), "results"))
	if answer != nil && (!answer.Solved || math.Abs(answer.Cost/costOfTheDay-1) > 1e-6) {
		b.Fatalf("PyPSA did not find the known cost: %+v", *answer)
	}
	r := rival{seconds: seconds, over: answer == nil}
	r.report(b)
	rowOf(sciGrid.name()).pypsa = &r
}
