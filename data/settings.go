package data

import (
	"reflect"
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

func (l *loader) readSettings() {
	for _, spec := range []*schema.Table{globalSettingsTable, settingsTable} {
		stored := l.source.find(spec)
		if stored == nil {
			continue
		}
		parts, err := stored.sheets()
		l.failed(stored.place, err)
		for _, p := range parts {
			if sheet := l.sheet(p); sheet != nil {
				l.readSettingsSheet(sheet)
			}
		}
	}
	for _, e := range l.editsOf(nil) {
		l.editSetting(e)
	}
}

func (l *loader) readSettingsSheet(sheet *table.Sheet) {
	settings, remarks := findSettings(sheet)
	switch {
	case len(sheet.Rows) == 0 && sheet.Name == "":
		l.problem(sheet.Place(), "the table is empty: it has not even a header")
	case len(settings) == 0 && len(remarks) > 1:
		l.warn(sheet.Place(), "no setting is found here: each needs its name and its value in two cells, side by side")
	}
	for _, s := range settings {
		if !l.failed(sheet.Place(), s.overflow(sheet)) {
			l.readSetting(s.name(), schema.Input{Cell: s.value(), Sheet: sheet, Place: sheet.At(s.row, s.valueAt)}, sheet.At(s.row, s.nameAt))
		}
		if stray := s.row.Cell(s.valueAt + 1); s.value().Text == "" && stray.Kind == table.Number {
			l.warn(sheet.At(s.row, s.valueAt+1), "%s is not used; the value of %s belongs in cell %s",
				stray.Text, table.Quote(s.name()), table.Address(s.row.Number, s.valueAt))
		}
	}
	l.warnOfStraySettings(sheet)
}

// warnOfStraySettings finds the settings that were typed to the left or right of all the others.
func (l *loader) warnOfStraySettings(sheet *table.Sheet) {
	nameAt, _, _ := settingColumnsOf(sheet)
	for _, row := range sheet.Rows {
		for c, cell := range row.Cells {
			if c != nameAt && row.Cell(c+1).Text != "" && isSetting(cell.Text) && !isSetting(row.Cell(nameAt).Text) {
				l.warn(sheet.At(row, c), "%s is not used; its name belongs in cell %s, in line with the others",
					table.Quote(cell.Text), table.Address(row.Number, nameAt))
			}
		}
	}
}

func (l *loader) readSetting(name string, in schema.Input, nameAt table.Place) {
	i := settingsTable.ColumnIndex(name)
	if l.isReplaced(name) {
		return
	}
	if i < 0 {
		l.checkForeignSetting(name, in, nameAt)
		return
	}
	c := settingsTable.Columns[i]
	field := c.In(reflect.ValueOf(&l.settings).Elem())
	if c.IsBlank(in.Cell, field) {
		if _, elsewhere := l.settingAt[c.Name]; !elsewhere && c.Blank == "" {
			l.warn(in.Place, "%s has no value, so it is %s", c.Name, settingsTable.Explain(c).Blank)
		}
		return
	}
	before := c.Encode(field)
	if err := c.Decode(in, field); err != nil {
		l.problem(in.Place, "%s: %v", c.Name, err)
	} else if earlier, repeated := l.settingAt[c.Name]; repeated && c.Encode(field) != before {
		l.problem(in.Place, "duplicate: %s has another value in %s", c.Name, earlier)
	}
	l.settingAt[c.Name] = in.Place
}

// isReplaced reports whether --set gives a setting a new value, so that the one in the file does not matter.
func (l *loader) isReplaced(name string) bool {
	i := settingsTable.ColumnIndex(name)
	return slices.ContainsFunc(l.edits, func(e *edit) bool {
		return e.spec == nil && !e.scales && (table.SameKey(e.target, name) || i >= 0 && settingsTable.ColumnIndex(e.target) == i)
	})
}

// checkForeignSetting judges a setting that is not the engine's own.
func (l *loader) checkForeignSetting(name string, in schema.Input, nameAt table.Place) {
	on, err := schema.ParseSwitch(in.Text)
	asks := on && strings.HasPrefix(table.Key(name), "penable")
	lacking := slices.IndexFunc(lackingSettings, func(s lackingSetting) bool { return table.SameKey(s.name, name) })
	switch likely := table.Nearest(name, settingNames()); {
	case table.HasKey(idleSettings, name) || in.IsMissing() || lacking >= 0 && err == nil && !on:
	case lacking >= 0:
		l.problem(in.Place, "%s asks for %s, which gridplan does not have; set it to No", lackingSettings[lacking].name, lackingSettings[lacking].feature)
	case asks && settingsTable.ColumnIndex(likely) >= 0:
		l.problem(nameAt, "%s asks for something that gridplan does not have; is it meant to be %s?", table.Quote(name), likely)
	case asks:
		l.problem(in.Place, "%s asks for something that gridplan does not have; set it to No", table.Quote(name))
	case likely != "":
		l.warnOfSlip(nameAt, "the setting %s is unknown and is not used; is it meant to be %s?", table.Quote(name), likely)
	default:
		l.warn(nameAt, "the setting %s is unknown and is not used", table.Quote(name))
	}
}

func (l *loader) editSetting(e *edit) {
	i := settingsTable.ColumnIndex(e.target)
	switch {
	case i >= 0:
		c := settingsTable.Columns[i]
		if err := e.apply(c, c.In(reflect.ValueOf(&l.settings).Elem()), settingsTable.DefaultOf(c)); err != nil {
			l.problem(e.value.Place, "%s: %v", c.Name, err)
		}
		l.settingAt[c.Name] = e.value.Place
	case isSetting(e.target):
		l.checkForeignSetting(e.target, e.value, e.value.Place)
	case specOf(e.target) != nil:
		l.problem(e.value.Place, "name the cells to change, as TABLE.ROW.COLUMN or TABLE.SERIES")
	default:
		l.problem(e.value.Place, "%s is not a setting%s", table.Quote(e.target), table.Suggest(e.target, settingNames()))
	}
}

// reviewSettings warns of settings that are given but that another one switches off.
func (l *loader) reviewSettings() {
	s := l.settings
	if !s.CO2 && s.CO2Cost > 0 {
		l.warn(l.settingAt["pCO2Cost"], "pCO2Cost has no effect while pEnableCO2 is No")
	}
	if !s.CO2 && s.CO2Budget != nil {
		l.warn(l.settingAt["pCO2Budget"], "pCO2Budget has no effect while pEnableCO2 is No")
	}
}
