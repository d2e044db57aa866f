package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gridplan/gridplan/internal/badinput"
	"github.com/gridplan/gridplan/internal/files/output"
	"github.com/gridplan/gridplan/planning"
)

func newExportCommand() *cobra.Command {
	var flags caseFlags
	cmd := &cobra.Command{
		Use:   "export CASE FILE.mps",
		Short: "Write a case's model as an MPS file, for any other solver",
		Args:  cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			path := args[1]
			// A slip of the shell's completion must not overwrite a table of the case.
			if !strings.EqualFold(filepath.Ext(path), ".mps") {
				return badinput.Errorf("the name of the file to write must end in .mps, unlike %s", path)
			}
			progress := startProgress(cmd.ErrOrStderr(), "loading the case")
			defer progress.stop()
			c, err := flags.load(args[0])
			if err != nil {
				return err
			}
			printWarnings(progress, c.Warnings)
			progress.enter("writing the model")
			if err := output.WriteFile(path, func(w io.Writer) error { return writeMPS(cmd.Context(), w, c) }); err != nil {
				return err
			}
			progress.stop()
			fmt.Fprintln(cmd.OutOrStdout(), "Wrote", path)
			return nil
		},
	}
	flags.register(cmd)
	return cmd
}

// writeMPS returns as soon as ctx ends, even while the model is still being built.
func writeMPS(ctx context.Context, w io.Writer, c *planning.Case) error {
	from, to := io.Pipe()
	defer from.Close()
	defer context.AfterFunc(ctx, func() { to.CloseWithError(context.Cause(ctx)) })()
	go func() { to.CloseWithError(planning.WriteMPS(to, c)) }()
	_, err := io.Copy(w, from)
	return cmp.Or(context.Cause(ctx), err)
}
