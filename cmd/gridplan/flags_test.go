package main

import (
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/gridplan/gridplan/internal/testkit/promise"
)

func TestCommandsAndFlags(t *testing.T) {
	promise.Keep(t, "testdata/flags.txt", usageLines(newRootCommand()))
}

func usageLines(command *cobra.Command) []string {
	if command.Hidden {
		return nil
	}
	lines := []string{command.CommandPath()}
	command.LocalFlags().VisitAll(func(f *pflag.Flag) {
		if !f.Hidden {
			lines = append(lines, command.CommandPath()+" --"+f.Name+" "+f.Value.Type())
		}
	})
	for _, sub := range command.Commands() {
		lines = append(lines, usageLines(sub)...)
	}
	return lines
}
