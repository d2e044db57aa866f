package verify

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gridplan/gridplan/internal/promise"
)

// TestExportedAPI lists every exported name with its type. The JSON tags of Settings are the settings' names.
func TestExportedAPI(t *testing.T) {
	var lines []string
	for _, pkg := range []string{"cases", "data", "dsm", "network", "planning", "storage", "timerep"} {
		paths, err := filepath.Glob(filepath.Join("..", pkg, "*.go"))
		if err != nil {
			t.Fatal(err)
		}
		for _, path := range paths {
			file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
			if err != nil {
				t.Fatal(err)
			}
			if strings.HasSuffix(path, "_test.go") || !ast.FileExports(file) {
				continue
			}
			for _, declaration := range file.Decls {
				for _, line := range describe(declaration) {
					// Builders take the engine's internal types, so no user can call them.
					if !strings.Contains(line, "*grid.System") {
						lines = append(lines, pkg+": "+line)
					}
				}
			}
		}
	}
	promise.Keep(t, "testdata/api.txt", lines)
}

func describe(declaration ast.Decl) (lines []string) {
	switch d := declaration.(type) {
	case *ast.FuncDecl:
		receiver := typesOf(d.Recv)
		if receiver == "" || token.IsExported(strings.TrimPrefix(receiver, "*")) {
			lines = append(lines, fmt.Sprintf("func (%s) %s(%s) (%s)", receiver, d.Name, typesOf(d.Type.Params), typesOf(d.Type.Results)))
		}
	case *ast.GenDecl:
		for _, spec := range d.Specs {
			switch s := spec.(type) {
			case *ast.TypeSpec:
				lines = append(lines, describeType(s)...)
			case *ast.ValueSpec:
				for i, name := range s.Names {
					lines = append(lines, fmt.Sprintf("%s %s = %s", d.Tok, name, types.ExprString(s.Values[i])))
				}
			}
		}
	}
	return lines
}

func describeType(spec *ast.TypeSpec) []string {
	fields, isStruct := spec.Type.(*ast.StructType)
	if !isStruct {
		return []string{fmt.Sprintf("type %s %s", spec.Name, types.ExprString(spec.Type))}
	}
	lines := []string{fmt.Sprintf("type %s struct", spec.Name)}
	for _, field := range fields.Fields.List {
		kind := types.ExprString(field.Type)
		if field.Tag != nil {
			kind += " " + field.Tag.Value
		}
		if field.Names == nil {
			lines = append(lines, fmt.Sprintf("type %s embeds %s", spec.Name, kind))
		}
		for _, name := range field.Names {
			lines = append(lines, fmt.Sprintf("type %s.%s %s", spec.Name, name, kind))
		}
	}
	return lines
}

// typesOf leaves out the names of parameters, which may change freely.
func typesOf(list *ast.FieldList) string {
	if list == nil {
		return ""
	}
	var kinds []string
	for _, field := range list.List {
		for range max(1, len(field.Names)) {
			kinds = append(kinds, types.ExprString(field.Type))
		}
	}
	return strings.Join(kinds, ", ")
}
