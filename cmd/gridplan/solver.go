package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/gridplan/gridplan/internal/badinput"
	"github.com/gridplan/gridplan/internal/solve/highs"
)

func newSolverCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "solver install|info",
		Short: "Install the HiGHS solver, or show which one is in use",
		Args:  cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return badinput.Errorf("say what to do: gridplan solver install, or gridplan solver info")
		},
	}
	cmd.AddCommand(&cobra.Command{
		Use:   "install",
		Short: "Fetch HiGHS " + highs.Version + " with pip into the user's cache",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			lib, err := highs.Install(cmd.Context(), cmd.ErrOrStderr())
			if err == nil {
				describeSolver(cmd.OutOrStdout(), lib)
			}
			return err
		},
	}, &cobra.Command{
		Use:   "info",
		Short: "Show the version and the path of the HiGHS in use",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			lib, err := highs.Find()
			if err == nil {
				describeSolver(cmd.OutOrStdout(), lib)
			}
			return err
		},
	})
	return cmd
}

func describeSolver(w io.Writer, lib *highs.Library) {
	hipo := "available"
	if !lib.HasHiPO() {
		hipo = "not available (it needs the extras library beside HiGHS)"
	}
	fmt.Fprintf(w, "HiGHS    %s\nLibrary  %s\nHiPO     %s\n", lib.Version, lib.Path, hipo)
}
