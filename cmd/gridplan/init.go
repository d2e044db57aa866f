package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/gridplan/gridplan/cases"
	"github.com/gridplan/gridplan/internal/files/output"
)

func newInitCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "init DIR",
		Short: "Write the bundled 9-bus case as workbooks to edit",
		Long: `Write the bundled 9-bus case as workbooks to edit. Its hourly year is synthetic.
DIR must be new or empty: no file is ever replaced.`,
		Example: "  gridplan init mycase",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			err := output.Folder{Path: args[0]}.Write(func(dir string) error { return os.CopyFS(dir, cases.NineBus()) })
			if err != nil {
				return err
			}
			fmt.Fprintf(cmd.OutOrStdout(), "Wrote the 9-bus case, on a synthetic year, to %s.\n", args[0])
			fmt.Fprintf(cmd.OutOrStdout(), "Edit its workbooks, or plan it as it is with: gridplan run %s\n", args[0])
			return nil
		},
	}
}
