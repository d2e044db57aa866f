package output

import (
	"archive/zip"
	"io"
	"sync"

	"github.com/klauspost/compress/flate"
)

// compressors are reused, since making one takes longer than compressing a small sheet.
var compressors = sync.Pool{New: func() any {
	w, _ := flate.NewWriter(nil, flate.BestSpeed) // it refuses only an unknown level
	return w
}}

// compressor must not be used after Close.
type compressor struct{ *flate.Writer }

func newCompressor(out io.Writer) io.WriteCloser {
	w := compressors.Get().(*flate.Writer)
	w.Reset(out)
	return compressor{w}
}

func (c compressor) Close() error {
	defer compressors.Put(c.Writer)
	return c.Writer.Close()
}

func newArchive(out io.Writer) *zip.Writer {
	archive := zip.NewWriter(out)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return newCompressor(w), nil })
	return archive
}
