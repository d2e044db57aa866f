// Command generate writes the workbooks of the bundled 9-bus case. Run it with "go generate ./cases".
package main

import (
	"log"
	"os"
	"path/filepath"

	"github.com/gridplan/gridplan/data"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: generate DIR")
	}
	if err := replaceWorkbooks(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

// replaceWorkbooks writes the case aside first, because data.Write takes only an empty folder.
func replaceWorkbooks(dir string) error {
	aside, err := os.MkdirTemp(dir, "new")
	if err != nil {
		return err
	}
	defer os.RemoveAll(aside)
	if err := data.Write(nineBus(), aside, data.XLSX); err != nil {
		return err
	}
	workbooks, err := os.ReadDir(aside)
	if err != nil {
		return err
	}
	for _, workbook := range workbooks {
		if err := os.Rename(filepath.Join(aside, workbook.Name()), filepath.Join(dir, workbook.Name())); err != nil {
			return err
		}
	}
	return nil
}
