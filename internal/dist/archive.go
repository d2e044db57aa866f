package main

import (
	"archive/tar"
	"archive/zip"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/gridplan/gridplan/internal/files/output"
)

func writeArchive(path, root string, format func(io.Writer, fs.FS) error) (string, error) {
	return path, output.WriteFile(path, func(w io.Writer) error { return format(w, os.DirFS(root)) })
}

func writeZip(w io.Writer, files fs.FS) error {
	archive := zip.NewWriter(w)
	return errors.Join(archive.AddFS(files), archive.Close())
}

func writeTar(w io.Writer, files fs.FS) error {
	compressor := gzip.NewWriter(w)
	archive := tar.NewWriter(compressor)
	return errors.Join(archive.AddFS(files), archive.Close(), compressor.Close())
}
