package study

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gridplan/gridplan/internal/badinput"
	"github.com/gridplan/gridplan/internal/study/spec"
)

// queue is what Slurm holds of a study.
type queue struct {
	jobName string
	// jobs counts the array tasks and the collecting job.
	jobs int
	// runs has Queued or Running for each run with a task.
	runs map[string]State
}

// queue asks squeue, which every cluster has; not all keep the accounts that sacct reads.
func (f *Folder) queue(ctx context.Context) (queue, error) {
	sub, err := f.submission()
	if err != nil || sub == nil {
		return queue{}, err
	}
	reply, err := slurmCommand(ctx, "squeue", "--noheader", "--all", "--array", "--name="+sub.JobName, "--format=%T %K %k")
	if err != nil {
		return queue{}, fmt.Errorf("cannot tell whether Slurm still has this study's jobs: %w\nIf they have all ended, delete %s", err, f.path(submissionFile))
	}
	q := queue{jobName: sub.JobName, runs: map[string]State{}}
	for line := range strings.Lines(reply) {
		q.jobs++
		var state string
		var task, array int
		if _, err := fmt.Sscan(line, &state, &task, &array); err != nil {
			continue // the collecting job
		}
		if name, ok := sub.run(array, task); ok {
			q.runs[name] = Running
			if state == "PENDING" {
				q.runs[name] = Queued
			}
		}
	}
	return q, nil
}

func (s *submission) run(array, task int) (string, bool) {
	if array < 0 || array >= len(s.Arrays) || task < 0 || task >= len(s.Arrays[array]) {
		return "", false
	}
	return s.Arrays[array][task], true
}

func (f *Folder) checkNoJobs(ctx context.Context) error {
	q, err := f.queue(ctx)
	if err != nil {
		return err
	}
	if q.jobs > 0 {
		return fmt.Errorf("another study is running in %s, through Slurm; wait for it to end, or stop it with: scancel --name=%s", f.Dir, q.jobName)
	}
	return f.forgetSubmission()
}

// Wait returns when Slurm has no more jobs of the study. A busy controller may fail to answer for some minutes.
func (f *Folder) Wait(ctx context.Context) error {
	const mostFailures = 12
	failures := 0
	for pause := 200 * time.Millisecond; ; pause = min(pause*5/4, 30*time.Second) {
		switch q, err := f.queue(ctx); {
		case err == nil && q.jobs == 0:
			return nil
		case err == nil:
			failures = 0
		case failures == mostFailures:
			return err
		default:
			failures, pause = failures+1, min(2*pause, 30*time.Second)
		}
		select {
		case <-ctx.Done():
			return fmt.Errorf("%w; the jobs stay in Slurm", context.Cause(ctx))
		case <-time.After(pause):
		}
	}
}

// RunTask solves the run of this process's task in a job array. A run that fails also fails its task.
func (f *Folder) RunTask(ctx context.Context, r Runner, array int) error {
	sub, err := f.submission()
	if err != nil {
		return err
	}
	task, err := strconv.Atoi(os.Getenv("SLURM_ARRAY_TASK_ID"))
	if sub == nil || err != nil {
		return badinput.Errorf("this is not a task of a study that was submitted with --slurm")
	}
	name, _ := sub.run(array, task)
	duplicates := slices.DeleteFunc(slices.Clone(f.Plan.Runs), func(run *spec.Run) bool { return run.Original() != name })
	if len(duplicates) == 0 {
		return badinput.Errorf("array %d of this study has no task %d", array, task)
	}
	threads, _ := strconv.Atoi(os.Getenv("SLURM_CPUS_PER_TASK"))
	outcome, err := f.answer(ctx, r.Program, duplicates[0], max(1, threads))
	if err == nil && outcome.State == Done {
		err = f.handOut(name, duplicates)
	}
	switch {
	case err != nil:
		return err
	case outcome.State == Failed || outcome.State == Stopped:
		return fmt.Errorf("%s: %s", name, outcome)
	}
	_, err = fmt.Fprintf(r.Progress, "%s: %s\n", name, outcome)
	return err
}

// Collect is the last job of a submission. It completes the copies, concludes, and frees the folder.
func (f *Folder) Collect(ctx context.Context, conclude func() error) error {
	if err := f.acquire(ctx, time.Minute); err != nil {
		return err
	}
	defer f.Close()
	if err := f.reuse(); err != nil {
		return err
	}
	return errors.Join(conclude(), f.forgetSubmission())
}
