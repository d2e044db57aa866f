package data

import (
	"flag"
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/gridplan/gridplan/internal/files/casefile"
	"github.com/gridplan/gridplan/internal/files/schema"
	"github.com/gridplan/gridplan/internal/files/table"
	"github.com/gridplan/gridplan/planning"
)

var update = flag.Bool("update", false, "write the generated part of docs/input.md")

const (
	referencePage = "../docs/input.md"
	generatedMark = "<!-- The rest of this page is generated from the schema: go test ./data -run ReferencePage -update -->\n"
)

func TestReferencePageIsCurrent(t *testing.T) {
	page, err := os.ReadFile(referencePage)
	must(t, err)
	prose, generated, _ := strings.Cut(strings.ReplaceAll(string(page), "\r", ""), generatedMark)
	if want := reference(); *update {
		must(t, os.WriteFile(referencePage, []byte(prose+generatedMark+want), 0o666))
	} else if generated != want {
		t.Errorf("%s is stale; run: go test ./data -run ReferencePage -update", referencePage)
	}
}

func TestEverySettingIsInTheSchema(t *testing.T) {
	var tags []string
	for _, field := range reflect.VisibleFields(reflect.TypeFor[planning.Settings]()) {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if tags = append(tags, name); casefile.SettingsTable.ColumnIndex(name) < 0 {
			t.Errorf("the setting %s is not in the schema", field.Name)
		}
	}
	wantEqual(t, len(casefile.SettingsTable.Columns), len(tags))
}

func code(names []string) string { return "`" + strings.Join(names, "`, `") + "`" }

func reference() string {
	var page strings.Builder
	page.WriteString("\n## Tables\n")
	for _, spec := range casefile.AllTables {
		if !spec.IsSettings {
			writeTableReference(&page, spec)
		}
	}
	fmt.Fprintf(&page, "\n## Settings\n\nSettings stand in `%s` or `%s`, each name with its value beside it.\n", casefile.SettingsTable.Name, casefile.GlobalSettingsTable.Name)
	writeColumns(&page, casefile.SettingsTable, "Setting", "Default")
	fmt.Fprintf(&page, "\nAccepted, without effect: %s.\n\nThese are refused when they are Yes:\n\n| Setting | Asks for |\n|---|---|\n", code(casefile.IdleSettings))
	for _, s := range casefile.LackingSettings {
		fmt.Fprintf(&page, "| `%s` | %s |\n", s.Name, s.Feature)
	}
	page.WriteString("\n## Limits\n\nInput past a limit is refused as soon as the limit is met. [The model](model.md) has a limit of its own.\n\n| What | Limit |\n|---|---|\n")
	fmt.Fprintf(&page, "| Size of a file | %d MiB |\n| Size of a workbook, unpacked | %d MiB |\n", table.MaxFileBytes>>20, table.MaxUnpackedBytes>>20)
	fmt.Fprintf(&page, "| Rows with values in a sheet | %d |\n| Columns | %d |\n", table.MaxRows, table.MaxColumns)
	fmt.Fprintf(&page, "| Cells in a sheet, up to each row's last value | %d million |\n", table.MaxCells/1_000_000)
	fmt.Fprintf(&page, "| Rows with text above a header | %d |\n", table.HeaderSearchRows-1)
	fmt.Fprintf(&page, "| Buses, lines, units, hubs and sectors, times steps, over all scenarios | %d million |\n", casefile.MaxElementSteps/1_000_000)
	fmt.Fprintf(&page, "| Size of a number | %g |\n| Problems listed for one file; the rest are counted | %d |\n", schema.MaxMagnitude, casefile.MaxProblemsPerFile)
	return page.String()
}

func writeTableReference(page *strings.Builder, spec *schema.Table) {
	fmt.Fprintf(page, "\n### %s\n\n%s\n", spec.Name, spec.About)
	if spec.Values != nil {
		fmt.Fprintf(page, "\n| A series for each | Meaning | Unit | Values |\n|---|---|---|---|\n| %s | %s | %s | %s |\n",
			spec.Owner, spec.Values.About, spec.Values.Unit, spec.Values.Range.String())
	}
	if spec.Columns != nil {
		writeColumns(page, spec, "Column", "If blank")
	}
	if spec.Idle != nil {
		fmt.Fprintf(page, "\nAccepted, without effect: %s.\n", code(spec.Idle))
	}
}

func writeColumns(page *strings.Builder, spec *schema.Table, first, last string) {
	fmt.Fprintf(page, "\n| %s | Meaning | Unit | Values | %s |\n|---|---|---|---|---|\n", first, last)
	for _, c := range spec.Columns {
		e := spec.Explain(c)
		if c.Aliases != nil {
			e.About += " (also " + code(c.Aliases) + ")"
		}
		if c.Needs != nil {
			e.About += ". Needs " + strings.ReplaceAll(strings.ReplaceAll(code(c.Needs), " or ", "` or `"), ", ", " and ")
		}
		fmt.Fprintf(page, "| `%s` | %s | %s | %s | %s |\n", c.Name, e.About, e.Unit, e.Values, e.Blank)
	}
}
