package table

import "fmt"

// Limits on one file or sheet. They are far above real use, and stop a damaged file before it fills the memory.
const (
	MaxFileBytes     = 256 << 20
	MaxUnpackedBytes = 1 << 30
	MaxRows          = 1 << 20
	MaxColumns       = 1 << 14
	MaxCells         = 30_000_000
)

func errTooLarge(what string, size, limit int64) error {
	return fmt.Errorf("%s has %d MiB, more than the limit of %d MiB", what, (size+1<<20-1)>>20, limit>>20)
}
