package data

import (
	"slices"
	"strings"
	"sync"

	"github.com/gridplan/gridplan/internal/files/schema"
	"github.com/gridplan/gridplan/internal/files/table"
)

// idleSettings are LEGO's settings that have no meaning here, or none without a feature that is refused.
var idleSettings = []string{"pSolver", "pPowerScalingFactor", "pCostScalingFactor", "pMaxAngleDiff", "pSlackVoltage", "pH2NSCost"}

// lackingSetting is a switch of LEGO's for something that the engine does not have. It is refused when it is on.
type lackingSetting struct{ name, feature string }

var lackingSettings = []lackingSetting{
	{"pEnableSOCP", "AC power flow as a second-order cone"},
	{"pEnableDummyModel", "the recovery of angles after a second-order cone"},
	{"pEnableRoCoF", "limits on the rate of change of frequency"},
	{"pRoCoFRegret", "the regret of limits on the rate of change of frequency"},
	{"pEnableH2", "the hydrogen sector"},
	{"pEnableCH4", "the natural gas sector"},
	{"pRegretCalc", "LEGO's own regret run (see --fix-from)"},
}

// settingRow is a name and a value in a table of settings.
type settingRow struct {
	row, header     table.Row
	nameAt, valueAt int
}

func (s settingRow) name() string      { return s.row.Cell(s.nameAt).Text }
func (s settingRow) value() table.Cell { return s.row.Cell(s.valueAt) }

func settingNames() []string {
	return slices.Concat(settingsTable.ColumnNames(), idleSettings, collect(lackingSettings, func(s lackingSetting) string { return s.name }))
}

// settingKeys has the key of every setting and alias, because each cell of a sheet is looked up.
var settingKeys = sync.OnceValue(func() map[string]bool {
	keys, names := map[string]bool{}, settingNames()
	for _, c := range settingsTable.Columns {
		names = append(names, c.Aliases...)
	}
	for _, name := range names {
		keys[table.Key(name)] = true
	}
	return keys
})

func isSetting(heading string) bool {
	name, _ := table.SplitUnit(heading)
	return settingKeys()[table.Key(name)]
}

// overflow finds the other half of a number whose decimal comma has no quotes around it.
func (s settingRow) overflow(sheet *table.Sheet) error {
	if next := s.row.Cell(s.valueAt + 1); sheet.Name == "" && next.LooksNumeric() && s.header.Cell(s.valueAt+1).Text == "" {
		return sheet.At(s.row, s.valueAt+1).Errorf("%s has a second value, %s; put quotes around a number with a comma in it",
			table.Quote(s.name()), table.Quote(next.Text))
	}
	return nil
}

// findSettings parts a sheet into its settings, known or not, and its titles, headings and excluded rows.
func findSettings(sheet *table.Sheet) (settings []settingRow, remarks []table.Row) {
	nameAt, valueAt, header := settingColumnsOf(sheet)
	exclAt := exclColumnOf(header)
	for _, row := range sheet.Rows {
		s := settingRow{row, header, nameAt, valueAt}
		name, value := s.name(), s.value()
		isHeading := name == "" || value.Text == "" || value.IsUnit() || row.Number <= header.Number ||
			strings.HasSuffix(name, ":") || strings.HasPrefix(name, "#")
		if (isSetting(name) || !isHeading) && !schema.IsExcluded(row.Cell(exclAt)) {
			settings = append(settings, s)
		} else {
			remarks = append(remarks, row)
		}
	}
	return settings, remarks
}

// settingColumnsOf finds the column with the most known names, and the values: under "value", or else next to the names.
func settingColumnsOf(sheet *table.Sheet) (nameAt, valueAt int, header table.Row) {
	counts := map[int]int{}
	for _, row := range sheet.Rows {
		for c, cell := range row.Cells {
			if cell.Kind == table.Text && cell.Text != "" && isSetting(cell.Text) {
				if counts[c]++; counts[c] > counts[nameAt] {
					nameAt = c
				}
			}
		}
	}
	for _, row := range sheet.Rows {
		if isSetting(row.Cell(nameAt).Text) {
			break
		}
		if c := columnOf(row, "value"); c >= 0 && c != nameAt {
			return nameAt, c, row
		}
	}
	return nameAt, nameAt + 1, table.Row{}
}
