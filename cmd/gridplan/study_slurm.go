package main

import (
	"fmt"
	"os"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/gridplan/gridplan/internal/badinput"
	"github.com/gridplan/gridplan/internal/study"
)

func submitStudy(cmd *cobra.Command, flags *studyFlags, folder *study.Folder, progress *progress) error {
	progress.enter("submitting the runs")
	submitted, err := folder.Submit(cmd.Context(), flags.runner, flags.cluster)
	if err != nil {
		return err
	}
	if submitted {
		folder.Close() // the collecting job needs the lock
		if !flags.wait {
			progress.stop()
			_, err := fmt.Fprintf(cmd.OutOrStdout(), "Follow the jobs with: gridplan study status %s\n", flags.out)
			return err
		}
		progress.enter("waiting for Slurm")
		if err := folder.Wait(cmd.Context()); err != nil {
			return err
		}
	}
	progress.stop()
	return concludeStudy(cmd, flags.out, folder)
}

// newStudyTaskCommand is what each task of a job array runs.
func newStudyTaskCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "task DIR ARRAY",
		Hidden: true,
		Args:   cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			folder, err := study.Open(args[0])
			if err != nil {
				return err
			}
			array, err := strconv.Atoi(args[1])
			if err != nil {
				return badinput.Errorf("ARRAY must be a number: %w", err)
			}
			program, err := os.Executable()
			if err != nil {
				return err
			}
			return folder.RunTask(cmd.Context(), study.Runner{Program: program, Progress: cmd.ErrOrStderr()}, array)
		},
	}
}

// newStudyCollectCommand is what the job after the arrays runs.
func newStudyCollectCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "collect DIR",
		Hidden: true,
		Args:   cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			folder, err := study.Open(args[0])
			if err != nil {
				return err
			}
			return folder.Collect(cmd.Context(), func() error { return concludeStudy(cmd, folder.Dir, folder) })
		},
	}
}
