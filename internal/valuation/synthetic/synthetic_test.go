package synthetic

import (
	"bytes"
	"flag"
	"os"
	"path/filepath"
	"testing"

	"github.com/gridplan/gridplan/internal/files/output"
)

var update = flag.Bool("update", false, "rewrite the series in cases/battery")

func TestBundledSeriesComeFromTheGenerator(t *testing.T) {
	for _, table := range []output.Table{Market(28), Sunshine(3), Zones(7)} {
		var made bytes.Buffer
		if err := output.WriteCSV(&made, table); err != nil {
			t.Fatal(err)
		}
		path := filepath.Join("..", "..", "..", "cases", "battery", table.Name+".csv")
		if *update {
			if err := os.WriteFile(path, made.Bytes(), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		bundled, err := os.ReadFile(path)
		if err != nil || !bytes.Equal(bytes.ReplaceAll(bundled, []byte("\r"), nil), made.Bytes()) {
			t.Errorf("%s differs from the generator's (%v); run this test with -update", path, err)
		}
	}
}
