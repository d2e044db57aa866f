package study

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/gridplan/gridplan/internal/files/output"
)

const (
	submissionFile = "slurm.json"
	scriptFile     = "job.sh"
	// script is the batch script of every job. Paths and names reach it as arguments, which no shell reads.
	script = "#!/bin/sh\nexec \"$@\"\n"
)

// Slurm says how to submit runs. Empty fields leave the cluster's defaults.
type Slurm struct {
	Partition, Time, Memory, Account string
	// Extra are further options of sbatch.
	Extra []string
}

// submission is slurm.json. It is written before the first job is submitted, and jobs are found by
// its name, so that none is lost track of if the submitting process dies.
type submission struct {
	JobName string `json:"job_name"`
	// Arrays has the names of each job array's runs.
	Arrays [][]string `json:"arrays"`
}

// Submit queues whatever has no answer yet as job arrays, and a job that collects them. It reports
// false if there was nothing to solve.
func (f *Folder) Submit(ctx context.Context, r Runner, s Slurm) (bool, error) {
	work, err := f.unanswered(r.Progress)
	if err != nil || len(work[0])+len(work[1]) == 0 {
		return false, err
	}
	limit, err := arrayLimit(ctx)
	if err != nil {
		return false, err
	}
	sub := submission{JobName: "gridplan-" + strings.ToLower(rand.Text()[:10])}
	for _, stage := range work {
		for chunk := range slices.Chunk(stage, limit) {
			var names []string
			for _, duplicates := range chunk {
				names = append(names, duplicates[0].Name)
			}
			sub.Arrays = append(sub.Arrays, names)
		}
	}
	err = output.WriteFile(f.path(logsDir, scriptFile), func(w io.Writer) error {
		_, err := io.WriteString(w, script)
		return err
	})
	if err == nil {
		err = writeJSON(f.path(submissionFile), sub)
	}
	if err != nil {
		return false, err
	}
	if err := f.submitJobs(ctx, r, s, sub); err != nil {
		_, cancelErr := slurmCommand(context.WithoutCancel(ctx), "scancel", "--name="+sub.JobName)
		return false, errors.Join(err, cancelErr)
	}
	return true, nil
}

func (f *Folder) submitJobs(ctx context.Context, r Runner, s Slurm, sub submission) error {
	var all, planners []string
	for i, names := range sub.Arrays {
		array, after := fmt.Sprint("--array=0-", len(names)-1), []string(nil)
		operates := f.Plan.Find(names[0]).FixFrom != ""
		if operates {
			after = planners
		}
		if r.Jobs > 0 { // Slurm limits each array on its own, so they take turns
			array, after = fmt.Sprint(array, "%", r.Jobs), all
		}
		options := []string{array, "--comment=" + strconv.Itoa(i), f.outputOption("slurm-%A_%a.log"), fmt.Sprint("--cpus-per-task=", max(1, r.Threads))}
		id, err := f.sbatch(ctx, r, s, sub, after, options, "task", f.Dir, strconv.Itoa(i))
		if err != nil {
			return err
		}
		fmt.Fprintf(r.Progress, "Submitted job array %s with %d of the runs.\n", id, len(names))
		if all = append(all, id); !operates {
			planners = append(planners, id)
		}
	}
	id, err := f.sbatch(ctx, r, s, sub, all, []string{f.outputOption("slurm-%j.log")}, "collect", f.Dir)
	if err == nil {
		fmt.Fprintf(r.Progress, "Submitted job %s, which collects the results.\n", id)
	}
	return err
}

// outputOption sends a job's output to the logs. Slurm reads the whole path as a pattern, in which a
// percent sign can be escaped and a backslash cannot. Each run has a log of its own in any case.
func (f *Folder) outputOption(pattern string) string {
	if strings.Contains(f.Dir, `\`) {
		return "--output=" + os.DevNull
	}
	return "--output=" + strings.ReplaceAll(f.path(logsDir), "%", "%%") + "/" + pattern
}

// sbatch submits `gridplan study ARGS` to start when the jobs in after have ended in any way, and returns its id.
func (f *Folder) sbatch(ctx context.Context, r Runner, s Slurm, sub submission, after, options []string, args ...string) (string, error) {
	words := slices.Clone(s.Extra)
	for _, option := range [][2]string{{"partition", s.Partition}, {"time", s.Time}, {"mem", s.Memory}, {"account", s.Account}} {
		if option[1] != "" {
			words = append(words, "--"+option[0]+"="+option[1])
		}
	}
	if len(after) > 0 {
		words = append(words, "--dependency=afterany:"+strings.Join(after, ":"))
	}
	words = slices.Concat(words, options,
		[]string{"--parsable", "--job-name=" + sub.JobName, "--chdir=" + f.Dir, f.path(logsDir, scriptFile), r.Program, "study"}, args)
	reply, err := slurmCommand(ctx, "sbatch", words...)
	if err != nil {
		return "", err
	}
	// Some clusters greet first, and a federation adds its cluster after a semicolon.
	id := regexp.MustCompile(`(?m)^\d+`).FindAllString(reply, -1)
	if id == nil {
		return "", fmt.Errorf("sbatch gave no job number: %q", reply)
	}
	return id[len(id)-1], nil
}

// arrayLimit asks the cluster for the most tasks that one array may have.
func arrayLimit(ctx context.Context) (int, error) {
	config, err := slurmCommand(ctx, "scontrol", "show", "config")
	if err != nil {
		return 0, err
	}
	return arrayLimitIn(config)
}

func arrayLimitIn(config string) (int, error) {
	var limits []int
	for _, match := range regexp.MustCompile(`\b(?:MaxArraySize|max_array_tasks) *= *(\d+)`).FindAllStringSubmatch(config, -1) {
		limit, _ := strconv.Atoi(match[1]) // digits only
		limits = append(limits, limit)
	}
	if len(limits) == 0 || slices.Min(limits) == 0 {
		return 0, errors.New("this cluster allows no job arrays; run the study without --slurm, inside one job")
	}
	return slices.Min(limits), nil
}

func slurmCommand(ctx context.Context, name string, args ...string) (string, error) {
	reply, err := exec.CommandContext(ctx, name, args...).Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return "", fmt.Errorf("%s failed: %s", name, bytes.TrimSpace(exit.Stderr))
	}
	if errors.Is(err, exec.ErrNotFound) {
		return "", fmt.Errorf("Slurm's %s is not on the PATH", name) //nolint:staticcheck // a proper name
	}
	return string(reply), err
}

// submission returns nil if the folder has no jobs that wait to be collected.
func (f *Folder) submission() (*submission, error) {
	var sub submission
	err := readJSON(f.path(submissionFile), &sub)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return &sub, err
}

func (f *Folder) forgetSubmission() error {
	if err := os.Remove(f.path(submissionFile)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
