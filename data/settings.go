package data

import (
	"reflect"
	"slices"
	"strings"

	"github.com/gridplan/gridplan/internal/files/schema"
	"github.com/gridplan/gridplan/internal/files/table"
)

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
