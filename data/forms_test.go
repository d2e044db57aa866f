package data

import (
	"encoding/csv"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/language"
	"golang.org/x/text/message"
	"golang.org/x/text/number"

	"github.com/gridplan/gridplan/internal/files/casefile"
)

type cellGrid [][]string

func gridOfText(t *testing.T, text string) cellGrid {
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	must(t, err)
	return rows
}

// each returns the cellGrid with every cell changed.
func (g cellGrid) each(change func(cell string) string) cellGrid {
	return casefile.Collect(g, func(row []string) []string { return casefile.Collect(row, change) })
}

func (g cellGrid) eachNumber(change func(v float64) string) cellGrid {
	return g.each(func(cell string) string {
		if v, err := strconv.ParseFloat(cell, 64); err == nil {
			return change(v)
		}
		return cell
	})
}

const isoMinutes = "2006-01-02 15:04"

func withTimes(layout string) func(cellGrid) cellGrid {
	return func(g cellGrid) cellGrid {
		return g.each(func(cell string) string {
			if at, err := time.Parse(isoMinutes, cell); err == nil {
				return at.Format(layout)
			}
			return cell
		})
	}
}

func withNumbersOf(locale language.Tag) func(cellGrid) cellGrid {
	return func(g cellGrid) cellGrid {
		// The space keeps 1.500 as text in a workbook.
		return g.eachNumber(func(v float64) string { return message.NewPrinter(locale).Sprint(number.Decimal(v)) + " " })
	}
}

// cellForms change a table's cells, whatever file they are saved in.
var cellForms = map[string]func(cellGrid) cellGrid{
	"clean":        func(g cellGrid) cellGrid { return g },
	"stray spaces": func(g cellGrid) cellGrid { return g.each(func(cell string) string { return " " + cell + "\u00a0" }) },
	"header in capitals": func(g cellGrid) cellGrid {
		return slices.Concat(g[:1].each(strings.ToUpper), g[1:])
	},
	"title and empty rows": func(g cellGrid) cellGrid {
		return slices.Concat(cellGrid{{"Our study, 2030"}, {}}, g[:2], cellGrid{{}, {"", ""}}, g[2:], cellGrid{{""}})
	},
	"row of units": func(g cellGrid) cellGrid {
		return slices.Concat(g[:1], g[:1].each(func(string) string { return "[-]" }), g[1:])
	},
	"reversed columns": func(g cellGrid) cellGrid {
		return casefile.Collect(g, func(row []string) []string { row = slices.Clone(row); slices.Reverse(row); return row })
	},
	"extra columns": func(g cellGrid) cellGrid {
		return casefile.Collect(g, func(row []string) []string { return slices.Concat([]string{""}, row, []string{"checked"}) })
	},
	"decimal commas": func(g cellGrid) cellGrid {
		return g.eachNumber(func(v float64) string { return strings.Replace(strconv.FormatFloat(v, 'f', 4, 64), ".", ",", 1) })
	},
	"percentages": func(g cellGrid) cellGrid {
		return g.eachNumber(func(v float64) string {
			if v > 1 { // in a column of MW, it would be a share of MaxProd
				return strconv.FormatFloat(v, 'f', -1, 64)
			}
			return strconv.FormatFloat(v*100, 'f', 1, 64) + "%"
		})
	},
	"thousands commas": withNumbersOf(language.English),
	"thousands points": withNumbersOf(language.German),
	"thousands spaces": withNumbersOf(language.French),
	"day first":        withTimes("02/01/2006 15:04"),
	"month first":      withTimes("1/2/2006 3:04 PM"),
	"ISO with a zone":  withTimes(time.RFC3339),
}

// saver returns a file's extension and contents.
type saver func(t *testing.T, g cellGrid) (string, string)

func asText(separator rune, code encoding.Encoding) saver {
	return func(t *testing.T, g cellGrid) (string, string) {
		var text strings.Builder
		w := csv.NewWriter(&text)
		w.Comma, w.UseCRLF = separator, true
		must(t, w.WriteAll(g))
		encoded, err := code.NewEncoder().String(strings.ReplaceAll(text.String(), "\u202f", "\u00a0"))
		must(t, err)
		return ".csv", encoded
	}
}

func asWorkbook(set func(book *excelize.File, sheet, at, text string) error) saver {
	return func(t *testing.T, g cellGrid) (string, string) {
		book := excelize.NewFile()
		fillSheet(t, book, "Sheet1", g, set)
		content, err := book.WriteToBuffer()
		must(t, err)
		return ".xlsx", content.String()
	}
}

func fillSheet(t *testing.T, book *excelize.File, sheet string, g cellGrid, set func(book *excelize.File, sheet, at, text string) error) {
	_, err := book.NewSheet(sheet)
	must(t, err)
	for r, row := range g {
		for c, text := range row {
			at, err := excelize.CoordinatesToCellName(c+1, r+1)
			must(t, err)
			must(t, set(book, sheet, at, text))
		}
	}
}

// setTyped stores numbers and dates as a spreadsheet's own.
func setTyped(book *excelize.File, sheet, at, text string) error {
	if v, err := strconv.ParseFloat(text, 64); err == nil {
		return book.SetCellValue(sheet, at, v)
	}
	if stamp, err := time.Parse(isoMinutes, text); err == nil {
		return book.SetCellValue(sheet, at, stamp)
	}
	return book.SetCellStr(sheet, at, text)
}

func setFormula(book *excelize.File, sheet, at, text string) error {
	if err := setTyped(book, sheet, at, text); err != nil {
		return err
	}
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		return book.SetCellFormula(sheet, at, "Other!A1*2")
	}
	return nil
}

var savers = map[string]saver{
	"commas":                 asText(',', unicode.UTF8),
	"byte-order mark":        asText(',', unicode.UTF8BOM),
	"semicolons in 1252":     asText(';', charmap.Windows1252),
	"tabs in UTF-16":         asText('\t', unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
	"workbook":               asWorkbook(setTyped),
	"workbook of text":       asWorkbook((*excelize.File).SetCellStr),
	"workbook with formulas": asWorkbook(setFormula),
}

// Every table is saved in every form. Only a thousands mark with nothing to tell it from a decimal one may be refused.
func TestSavedFormsGiveTheCleanCase(t *testing.T) {
	for _, clean := range []files{small(t), flexible()} {
		want := clean.load(t)
		for formName, form := range cellForms {
			for saverName, save := range savers {
				t.Run(formName+"/"+saverName, func(t *testing.T) {
					t.Parallel()
					saved := files{"~$Power_Demand.xlsx": "a lock file"}
					for name, text := range clean {
						extension, content := save(t, form(gridOfText(t, text)))
						saved[strings.ToUpper(strings.TrimSuffix(name, ".csv"))+extension] = content
					}
					got, err := Load(saved.save(t), Options{})
					if err != nil && strings.HasPrefix(formName, "thousands") && strings.Contains(err.Error(), "is ambiguous") {
						return
					}
					must(t, err)
					wantSameSystem(t, got, want)
				})
			}
		}
	}
}

func TestSingleWorkbook(t *testing.T) {
	for _, f := range []files{small(t), stochastic()} {
		book := excelize.NewFile()
		for name, text := range f {
			fillSheet(t, book, strings.TrimSuffix(name, ".csv"), gridOfText(t, text), setTyped)
		}
		fillSheet(t, book, "~Power_Storage", cellGrid{{"g"}, {"draft"}}, setTyped)
		path := filepath.Join(t.TempDir(), "plan.xlsm")
		must(t, book.SaveAs(path))
		c := mustLoad(t, path, Options{})
		wantSameSystem(t, c, f.load(t))
		wantEqual(t, c.Name, "plan")
	}
}

func TestWorkbookProblemsNameTheSheet(t *testing.T) {
	book := excelize.NewFile()
	fillSheet(t, book, "Sheet1", cellGrid{{"Notes on the units"}}, setTyped)
	fillSheet(t, book, "Units", cellGrid{{"g", "i", "MaxProd", "RampUp"}, {"Gas", "Z", "100"}}, setTyped)
	must(t, book.SetCellFormula("Units", "D2", "C2/2"))
	content, err := book.WriteToBuffer()
	must(t, err)
	periods().without("Power_ThermalGen.csv").with("Power_ThermalGen.xlsx", content.String()).wantProblems(t, Options{},
		`Power_ThermalGen.xlsx, sheet Units, cell B2: "Z" is not a bus`, `cell D2: RampUp: the formula "=C2/2" has no saved value`)
}
