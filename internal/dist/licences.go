package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

var licenceFile = regexp.MustCompile(`(?i)^(third_party_)?(licen[cs]e|unlicense|copying|notice|patents)`)

// addLicences adds the project's licence, the notice on HiGHS, and the licences of Go and of every module linked in.
func (r release) addLicences(ctx context.Context, dir string) error {
	modules, err := r.linkedModules(ctx)
	if err != nil {
		return err
	}
	for name, source := range modules {
		if err := copyLicences(source, filepath.Join(dir, "licences", name)); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	if err := copyFile(filepath.Join("internal", "dist", "NOTICE.txt"), filepath.Join(dir, "NOTICE.txt")); err != nil {
		return err
	}
	return copyFile("LICENSE", filepath.Join(dir, "LICENSE"))
}

// linkedModules returns the folder of each module's source, by the module's name.
func (r release) linkedModules(ctx context.Context) (map[string]string, error) {
	goRoot, err := r.goTool(ctx, "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	const format = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}"
	list, err := r.goTool(ctx, "list", "-deps", "-f", format, mainPackage)
	if err != nil {
		return nil, err
	}
	modules := map[string]string{"go": goRoot}
	for line := range strings.Lines(list) {
		if name, source, ok := strings.Cut(strings.TrimSpace(line), " "); ok {
			modules[name] = source
		}
	}
	return modules, nil
}

func copyLicences(from, to string) error {
	entries, err := os.ReadDir(from)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		source, target := filepath.Join(from, entry.Name()), filepath.Join(to, entry.Name())
		switch {
		case !licenceFile.MatchString(entry.Name()):
		case entry.IsDir():
			err = os.CopyFS(target, os.DirFS(source))
		default:
			err = copyFile(source, target)
		}
		if err != nil {
			return err
		}
	}
	if _, err := os.Stat(to); err != nil {
		return fmt.Errorf("no licence file in %s", from)
	}
	return nil
}
