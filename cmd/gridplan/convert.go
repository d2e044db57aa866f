package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gridplan/gridplan/data"
)

func newConvertCommand() *cobra.Command {
	var format string
	cmd := &cobra.Command{
		Use:   "convert CASE DIR --to xlsx|csv",
		Short: "Copy a case as workbooks or as CSV files",
		Long: `Copy a case into a new or empty folder, as workbooks that explain their columns or as plain CSV files.

Unknown columns, excluded rows, scenario sheets and tables without a role are all kept.
Titles and remarks go to the table ~notes. Formulas become their values.`,
		Example: "  gridplan convert mycase mycase-csv --to csv",
		Args:    cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := data.Convert(args[0], args[1], data.Format(strings.ToLower(format))); err != nil {
				return err
			}
			_, err := fmt.Fprintf(cmd.OutOrStdout(), "Wrote the case to %s\n", args[1])
			return err
		},
	}
	cmd.Flags().StringVar(&format, "to", "", "the `FORMAT` to write: xlsx or csv")
	cobra.CheckErr(cmd.MarkFlagRequired("to"))
	return cmd
}
