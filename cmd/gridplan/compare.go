package main

import (
	"fmt"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/gridplan/gridplan/internal/files/output"
	"github.com/gridplan/gridplan/internal/report/compare"
)

func newCompareCommand() *cobra.Command {
	var out string
	cmd := &cobra.Command{
		Use:   "compare RESULTS...",
		Short: "Set the results of runs side by side",
		Long: `Compare sets results folders beside the first of them: cost, saving, builds, prices and
battery revenues. A difference smaller than the runs' gaps is marked as not significant.
It prints tables, and writes comparison.csv, comparison.xlsx and report.html.`,
		Example: "  gridplan compare base with-batteries --out comparison",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			c, err := compare.Folders(args)
			if err != nil {
				return err
			}
			folder := output.Folder{Path: out, Kind: "comparison results"}
			if err := folder.Check(); err != nil {
				return err
			}
			if err := folder.Write(c.Write); err != nil {
				return err
			}
			return printComparison(cmd.OutOrStdout(), c, out)
		},
	}
	cmd.Flags().StringVar(&out, "out", "comparison", "write the comparison to the folder `DIR`")
	return cmd
}

func printComparison(w io.Writer, c *compare.Comparison, dir string) error {
	if err := c.WriteText(w); err != nil {
		return err
	}
	_, err := fmt.Fprintf(w, "The comparison is in %s; open %s for charts.\n", dir, filepath.Join(dir, "report.html"))
	return err
}
