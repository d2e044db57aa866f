// Command dist builds the release archives: gridplan, HiGHS, the docs and every licence, for each platform.
// It runs in the repository's root.
package main

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/gridplan/gridplan/internal/solve/highs"
)

const (
	mainPackage     = "./cmd/gridplan"
	versionVariable = "github.com/gridplan/gridplan/internal/report.release"
)

func main() {
	version := flag.String("version", "devel", "the release's name")
	out := flag.String("out", "dist", "the folder for the archives")
	flag.Parse()
	log.SetFlags(0)
	if err := releaseAll(context.Background(), *version, *out); err != nil {
		log.Fatal(err)
	}
}

func releaseAll(ctx context.Context, version, out string) error {
	if err := os.MkdirAll(out, 0o777); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, platform := range highs.Platforms {
		path, err := release{platform, version}.pack(ctx, out)
		if err != nil {
			return fmt.Errorf("%s/%s: %w", platform.OS, platform.Arch, err)
		}
		content, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(content), filepath.Base(path))
		fmt.Println(path)
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), sums.Bytes(), 0o666)
}

// release is one version for one platform.
type release struct {
	highs.Platform
	version string
}

// pack writes the archive into out, and returns its path.
func (r release) pack(ctx context.Context, out string) (string, error) {
	root, err := os.MkdirTemp("", "gridplan-dist-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(root)
	name := fmt.Sprintf("gridplan-%s-%s-%s", r.version, r.OS, r.Arch)
	if err := r.gather(ctx, filepath.Join(root, name)); err != nil {
		return "", err
	}
	if r.OS == "windows" {
		return writeArchive(filepath.Join(out, name+".zip"), root, writeZip)
	}
	return writeArchive(filepath.Join(out, name+".tar.gz"), root, writeTar)
}

func (r release) gather(ctx context.Context, dir string) error {
	if err := os.Mkdir(dir, 0o777); err != nil {
		return err
	}
	if err := r.Fetch(ctx, dir); err != nil {
		return err
	}
	if _, err := r.goTool(ctx, "build", "-trimpath", "-ldflags", "-s -w -X "+versionVariable+"="+r.version, "-o", dir, mainPackage); err != nil {
		return err
	}
	return errors.Join(r.addLicences(ctx, dir), addDocs(dir))
}

// addDocs copies the manual, and the example files that it refers to.
func addDocs(dir string) error {
	for _, tree := range []string{"docs", "cases"} {
		err := filepath.WalkDir(tree, func(path string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil:
				return err
			case entry.IsDir() && entry.Name() == "testdata":
				return fs.SkipDir
			case entry.IsDir() || filepath.Ext(path) == ".go":
				return nil
			}
			return copyFile(path, filepath.Join(dir, path))
		})
		if err != nil {
			return err
		}
	}
	return copyFile("README.md", filepath.Join(dir, "README.md"))
}

func copyFile(from, to string) error {
	content, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
		return err
	}
	return os.WriteFile(to, content, 0o666)
}

// goTool runs the go command for the release's platform, and returns what it prints.
func (r release) goTool(ctx context.Context, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, "go", args...)
	cmd.Env = append(os.Environ(), "GOOS="+r.OS, "GOARCH="+r.Arch, "CGO_ENABLED=0")
	cmd.Stderr = os.Stderr
	printed, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w", args[0], err)
	}
	return string(bytes.TrimSpace(printed)), nil
}
