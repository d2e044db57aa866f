package highs

import (
	"bytes"
	"debug/elf"
	"debug/macho"
	"fmt"
	"io"
	"os"
)

// checkIntact refuses a library that is cut short: loading it would end the process with a bus error.
// Any other fault is left to the loader, which reports it.
func checkIntact(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return nil //nolint:nilerr // the loader may find it elsewhere
	}
	defer file.Close()
	magic := make([]byte, 4)
	size, _ := file.Seek(0, io.SeekEnd)
	_, _ = file.ReadAt(magic, 0)
	end := uint64(0)
	switch {
	case bytes.Equal(magic, []byte(elf.ELFMAG)):
		var library *elf.File
		if library, err = elf.NewFile(file); err == nil {
			for _, segment := range library.Progs {
				end = max(end, segment.Off+segment.Filesz)
			}
		}
	case bytes.Equal(magic, []byte{0xcf, 0xfa, 0xed, 0xfe}):
		var library *macho.File
		if library, err = macho.NewFile(file); err == nil {
			for _, load := range library.Loads {
				if segment, ok := load.(*macho.Segment); ok {
					end = max(end, segment.Offset+segment.Filesz)
				}
			}
		}
	}
	if err != nil || end > uint64(size) || size == 0 {
		return fmt.Errorf("%s is damaged or cut short", path)
	}
	return nil
}
