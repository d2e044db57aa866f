package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gridplan/gridplan/internal/badinput"
	"github.com/gridplan/gridplan/internal/files/tomlfile"
	"github.com/gridplan/gridplan/internal/valuation"
	"github.com/gridplan/gridplan/internal/valuation/results"
)

type batteryFlags struct {
	out     string
	threads int
	json    bool
}

func newBatteryCommand() *cobra.Command {
	var flags batteryFlags
	var kinds strings.Builder
	for _, kind := range valuation.Kinds {
		fmt.Fprintf(&kinds, "\n  %-10s %s", kind.Name, kind.Purpose)
	}
	cmd := &cobra.Command{
		Use:   "battery KIND SPEC.toml --out DIR",
		Short: "Value a battery as its owner would",
		Long: `Battery operates the battery of a spec on market prices, or on those of a planning run, and gives
its earnings, life, NPV, IRR, payback and break-even cost. cases/battery has a spec for each kind.

Kinds:` + kinds.String(),
		Example: "  gridplan battery vpp cases/battery/vpp.toml --out vpp",
		Args:    cobra.ExactArgs(2),
		ValidArgsFunction: func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
			if len(args) == 0 {
				return batteryKindNames(), cobra.ShellCompDirectiveNoFileComp
			}
			return []string{"toml"}, cobra.ShellCompDirectiveFilterFileExt
		},
		RunE: func(cmd *cobra.Command, args []string) error { return valueBattery(cmd, flags, args[0], args[1]) },
	}
	cmd.Flags().StringVar(&flags.out, "out", "", "the `folder` for the results")
	cmd.Flags().IntVar(&flags.threads, "threads", 0, "the number of cores to use (default: all)")
	cmd.Flags().BoolVar(&flags.json, "json", false, "print summary.json in place of the summary")
	return cmd
}

func batteryKindNames() []string {
	names := make([]string, len(valuation.Kinds))
	for i, kind := range valuation.Kinds {
		names[i] = kind.Name
	}
	return names
}

func valueBattery(cmd *cobra.Command, flags batteryFlags, kindName, path string) error {
	kind, ok := valuation.KindNamed(kindName)
	switch {
	case !ok:
		return badinput.Errorf("there is no kind %q; %s", kindName, tomlfile.Suggest(kindName, batteryKindNames()))
	case flags.out == "":
		return badinput.Errorf("--out is needed: the folder for the results")
	case flags.threads < 0:
		return badinput.Errorf("--threads must not be negative")
	}
	progress := startProgress(cmd.ErrOrStderr(), "reading the series")
	defer progress.stop()
	spec, err := valuation.Load(kind, path)
	if err != nil {
		return err
	}
	if err := results.Folder(flags.out).Check(); err != nil {
		return err
	}
	progress.enter("operating the battery")
	result, err := spec.Run(cmd.Context(), valuation.Options{Threads: flags.threads, Progress: func(what string, done, total int) {
		progress.enter(fmt.Sprintf("%d of %d %s done", done, total, what))
	}})
	if err != nil {
		return err
	}
	progress.enter("writing the results")
	if err := result.Write(flags.out); err != nil {
		return err
	}
	progress.stop()
	printWarnings(cmd.ErrOrStderr(), result.Warnings())
	if flags.json {
		return result.WriteJSON(cmd.OutOrStdout())
	}
	return result.WriteText(cmd.OutOrStdout(), flags.out)
}
