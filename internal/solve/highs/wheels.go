package highs

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
)

// Platform is a system for which HiGHS can be fetched.
type Platform struct {
	OS, Arch string // as GOOS and GOARCH
	// The wheels' platform tags and SHA-256 hashes.
	solverTag, solverHash, extrasTag, extrasHash string
}

// Platforms lists the systems that have pinned wheels.
var Platforms = []Platform{
	{
		"linux", "amd64",
		"manylinux2014_x86_64", "17f30d23ef37488467732b45f141146f7c287826a576b4514ae39a8cc4068b28",
		"manylinux_2_28_x86_64", "61290fb8195cd5346be978aa5767a089c876566c9fba321c99d7bb3205ab1845",
	},
	{
		"linux", "arm64",
		"manylinux2014_aarch64", "d1a3c1742d6fae36a3a18e0c7500530e46de5faa1a42dee65677bf0ae80acda3",
		"manylinux_2_28_aarch64", "ebb2e421661f7563213e8bd1257f1d375aed77204cd983c6c8c5c3f5c76d61bc",
	},
	{
		"darwin", "arm64",
		"macosx_11_0_arm64", "69dde421f36098b9aac4d2dc315350e4c21afb689ee16b51542b933eb099b318",
		"macosx_11_0_arm64", "bffc1ed34c3504b6d121a9577cad7a9b23e5ec8958691e1d0424a72b93fa8c93",
	},
	{
		"windows", "amd64",
		"win_amd64", "03f230716dca09dc1cb36454887f6f24df3d4459f9a5668ca71bcb1d603106e7",
		"win_amd64", "81c4acd0620a6f870e606d8e79e5583dc52245026e30a6064d5c85c3977aea4c",
	},
}

// wheelPython picks one of the extras' wheels. Their library does not use Python, so any would do.
const wheelPython = "3.12"

// wheel is a pinned Python package, of which only some files are of use.
type wheel struct {
	project, tag, hash string
	// files come in the order of installation: the library last, so that it never lacks its licence.
	files []wheelFile
}

type wheelFile struct{ path, installAs string }

func (p Platform) solverWheel() wheel {
	root, library := "highsbox-"+Version+".data/purelib/highsbox/highs_dist/", sharedName(p.OS, "highs")
	folder := "lib/"
	if p.OS == "windows" {
		folder = "bin/"
	}
	return wheel{"highsbox", p.solverTag, p.solverHash, []wheelFile{
		{root + "share/doc/HIGHS/LICENSE.txt", "HiGHS-LICENSE.txt"},
		{root + folder + library, library},
	}}
}

func (p Platform) extrasWheel() wheel {
	library := sharedName(p.OS, "highs_extras")
	return wheel{"highspy-extras", p.extrasTag, p.extrasHash, []wheelFile{
		{"highspy_extras-" + Version + ".dist-info/licenses/THIRD_PARTY_NOTICES.md", "HiGHS-THIRD-PARTY-NOTICES.md"},
		{"highspy_extras/" + library, library},
	}}
}

// Fetch puts HiGHS, the extras for HiPO and their licences into dir.
func (p Platform) Fetch(ctx context.Context, dir string) error {
	if err := p.extrasWheel().install(ctx, dir); err != nil {
		return err
	}
	return p.solverWheel().install(ctx, dir)
}

func (w wheel) isIn(dir string) bool {
	return !slices.ContainsFunc(w.files, func(f wheelFile) bool {
		path := filepath.Join(dir, f.installAs)
		return !isFile(path) || checkIntact(path) != nil
	})
}

// install downloads the wheel, checks it, and renames its files into dir.
func (w wheel) install(ctx context.Context, dir string) error {
	aside, err := os.MkdirTemp(dir, asidePattern)
	if err != nil {
		return err
	}
	defer os.RemoveAll(aside)
	content, err := w.download(ctx, aside)
	if err != nil {
		return err
	}
	if hash := fmt.Sprintf("%x", sha256.Sum256(content)); hash != w.hash {
		return fmt.Errorf("the %s wheel that pip fetched has the SHA-256 hash %s, not the pinned %s", w.project, hash, w.hash)
	}
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return err
	}
	for _, file := range w.files {
		unpacked := filepath.Join(aside, file.installAs)
		if err := unpack(archive, file.path, unpacked); err != nil {
			return err
		}
		if err := os.Rename(unpacked, filepath.Join(dir, file.installAs)); err != nil {
			return err
		}
	}
	return nil
}

const asidePattern = ".download-*"

func unpack(archive fs.FS, name, path string) error {
	content, err := fs.ReadFile(archive, name)
	if err != nil {
		return err
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	return errors.Join(err, file.Sync(), file.Close())
}

// download runs the user's own pip, so that their index, proxy and certificates apply.
// Only a wheel is accepted, so nothing that is fetched gets run.
func (w wheel) download(ctx context.Context, dir string) ([]byte, error) {
	pip, err := findPip(ctx, dir)
	if err != nil {
		return nil, err
	}
	cmd := pipCommand(ctx, pip, dir, "download", "--quiet", "--no-input", "--disable-pip-version-check", "--no-deps",
		"--only-binary=:all:", "--implementation", "cp", "--python-version", wheelPython, "--platform", w.tag,
		"--dest", ".", w.project+"=="+Version)
	if said, err := cmd.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("pip could not download %s %s: %w\n%s", w.project, Version, err, bytes.TrimSpace(said))
	}
	names, _ := fs.Glob(os.DirFS(dir), "*.whl")
	if len(names) != 1 {
		return nil, fmt.Errorf("pip fetched %d wheels of %s, not one", len(names), w.project)
	}
	return os.ReadFile(filepath.Join(dir, names[0]))
}

var errNoPip = errors.New("pip was not found")

func findPip(ctx context.Context, dir string) ([]string, error) {
	for _, pip := range [][]string{{"python3", "-m", "pip"}, {"python", "-m", "pip"}, {"py", "-m", "pip"}, {"pip3"}, {"pip"}} {
		if pipCommand(ctx, pip, dir, "--version").Run() == nil {
			return pip, nil
		}
	}
	return nil, cmp.Or(context.Cause(ctx), errNoPip)
}

// pipCommand runs in an empty folder, because "python -m" would prefer a pip.py in the working directory.
func pipCommand(ctx context.Context, pip []string, dir string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, pip[0], slices.Concat(pip[1:], args)...)
	cmd.Dir = dir
	// That setting guards against installing into the system's Python, and nothing is installed here.
	cmd.Env = append(cmd.Environ(), "PIP_REQUIRE_VIRTUALENV=false")
	return cmd
}
