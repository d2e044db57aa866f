package study

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/gridplan/gridplan/internal/study/spec"
)

// Runner says how to solve runs.
type Runner struct {
	// Program is the gridplan executable. The nodes of a cluster must see it under the same path.
	Program string
	// Jobs is the number of runs at a time. Zero means one for each core, and on Slurm no limit.
	Jobs int
	// Threads is the number of cores for each run. Zero shares all among the runs, and on Slurm means one.
	Threads  int
	Progress io.Writer
	// Working, unless nil, is told in a few words what this machine is solving, whenever that changes.
	Working func(state string)
}

// unanswered copies the results that can be copied, and returns the sets of duplicates that still need a
// solve: longest first within each stage.
func (f *Folder) unanswered(progress io.Writer) ([2][][]*spec.Run, error) {
	var work [2][][]*spec.Run
	if err := f.reuse(); err != nil {
		return work, err
	}
	distinct := 0
	for i, stage := range spec.Stages(f.Plan.Runs) {
		sets := duplicateSets(stage)
		distinct += len(sets)
		work[i] = slices.DeleteFunc(sets, func(duplicates []*spec.Run) bool {
			if source := duplicates[0].FixFrom; source != "" && f.outcome(f.Plan.Find(source)).State == Infeasible {
				return true
			}
			return f.outcome(duplicates[0]).answered()
		})
		for _, duplicates := range work[i] {
			os.Remove(f.attemptPath(duplicates[0])) // if there is one, how it ended no longer counts
		}
		slices.SortStableFunc(work[i], func(a, b []*spec.Run) int { return cmp.Compare(b[0].Effort, a[0].Effort) })
	}
	fmt.Fprintln(progress, tally(len(f.Plan.Runs), distinct, len(work[0])+len(work[1])))
	return work, nil
}

func tally(runs, distinct, unsolved int) string {
	return fmt.Sprintf("Runs: %d, of which %d distinct: %d finished, %d to solve.", runs, distinct, distinct-unsolved, unsolved)
}

// RunLocally solves whatever has no answer yet. A run that fails is recorded, and the rest go on.
func (f *Folder) RunLocally(ctx context.Context, r Runner) error {
	work, err := f.unanswered(r.Progress)
	if err != nil {
		return err
	}
	if r.Jobs == 0 {
		r.Jobs = max(1, runtime.GOMAXPROCS(0)/max(1, r.Threads))
	}
	p := &pool{Runner: r, folder: f, total: len(work[0]) + len(work[1]), slots: semaphore.NewWeighted(int64(r.Jobs))}
	group, ctx := errgroup.WithContext(ctx)
	solved := map[string]chan struct{}{}
	for _, duplicates := range work[0] {
		if p.slots.Acquire(ctx, 1) != nil {
			break
		}
		done := make(chan struct{})
		solved[duplicates[0].Name] = done
		group.Go(func() error {
			defer close(done)
			return p.solve(ctx, duplicates)
		})
	}
	for _, duplicates := range work[1] {
		source := solved[f.Plan.Find(duplicates[0].FixFrom).Original()]
		group.Go(func() error {
			if source != nil {
				<-source
			}
			if err := p.slots.Acquire(ctx, 1); err != nil {
				return nil //nolint:nilerr // the study is stopping, and whatever stops it is reported
			}
			return p.solve(ctx, duplicates)
		})
	}
	return group.Wait()
}

// pool is the state of the runs on this machine.
type pool struct {
	Runner
	folder *Folder
	slots  *semaphore.Weighted
	total  int

	mu      sync.Mutex
	ended   int
	running []string
}

// solve gives back the slot that its caller took before it copies the results, which needs no core.
func (p *pool) solve(ctx context.Context, duplicates []*spec.Run) error {
	start := time.Now()
	p.begin(duplicates[0])
	outcome, err := p.folder.answer(ctx, p.Program, duplicates[0], p.threads())
	if err == nil {
		p.report(duplicates[0], outcome, time.Since(start))
	}
	p.slots.Release(1)
	if err != nil || outcome.State != Done {
		return err
	}
	return p.folder.handOut(duplicates[0].Name, duplicates)
}

func (p *pool) begin(run *spec.Run) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.running = append(p.running, run.Name)
	p.tellState()
}

// tellState names the oldest runs, since those are the ones that a user waits for.
func (p *pool) tellState() {
	const named = 3
	if p.Working == nil {
		return
	}
	state := fmt.Sprintf("%d of %d runs ended", p.ended, p.total)
	if len(p.running) > 0 {
		state += ", solving " + strings.Join(p.running[:min(len(p.running), named)], ", ")
	}
	if len(p.running) > named {
		state += fmt.Sprintf(" and %d more", len(p.running)-named)
	}
	p.Working(state)
}

func (p *pool) report(run *spec.Run, outcome Outcome, took time.Duration) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.ended++
	p.running = slices.DeleteFunc(p.running, func(name string) bool { return name == run.Name })
	p.tellState()
	fmt.Fprintf(p.Progress, "[%d/%d] %s: %s (%.1f s)\n", p.ended, p.total, run.Name, outcome, took.Seconds())
}

// threads gives the last runs the cores that no other run is left to use.
func (p *pool) threads() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	return cmp.Or(p.Threads, max(1, runtime.GOMAXPROCS(0)/min(p.Jobs, p.total-p.ended)))
}
