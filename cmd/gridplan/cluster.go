package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gridplan/gridplan/data"
	"github.com/gridplan/gridplan/internal/badinput"
	"github.com/gridplan/gridplan/internal/files/output"
	"github.com/gridplan/gridplan/internal/report"
	"github.com/gridplan/gridplan/planning"
)

func newClusterCommand() *cobra.Command {
	var flags caseFlags
	var out, format string
	cmd := &cobra.Command{
		Use:   "cluster CASE --days N --out DIR",
		Short: "Write a case with ready-made representative periods",
		Long: `Reduce a case's year to the periods that "run --days N" would plan on, write them as a case
into a new or empty folder, and print the errors on energy, peaks and duration curves.

The settings pClusterMethod, pExtremeDays, pPeriodHours and pClusterSeed choose the reduction.`,
		Example: "  gridplan cluster mycase --days 14 --set pExtremeDays=netpeak,lull --out mycase-14",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := (output.Folder{Path: out}).Check(); err != nil {
				return err
			}
			c, err := flags.load(args[0])
			if err != nil {
				return err
			}
			if c.Settings.Days == 0 {
				return badinput.Errorf("give the number of periods with --days, or with pDays in the case")
			}
			printWarnings(cmd.ErrOrStderr(), c.Warnings)
			reduced, err := planning.Reduce(c)
			if err != nil {
				return err
			}
			if err := data.Write(reduced, out, data.Format(strings.ToLower(format))); err != nil {
				return err
			}
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "%sWrote the case to %s\n", report.Reduction(c, reduced), out)
			return err
		},
	}
	flags.register(cmd)
	cmd.Flags().StringVar(&out, "out", "", "the `DIR` to write the case to")
	cmd.Flags().StringVar(&format, "to", string(data.CSV), "the `FORMAT` to write: csv or xlsx")
	cobra.CheckErr(cmd.MarkFlagRequired("out"))
	cobra.CheckErr(cmd.Flags().MarkHidden("hourly"))
	cobra.CheckErr(cmd.Flags().MarkHidden("relax"))
	return cmd
}
