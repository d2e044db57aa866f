//go:build !linux

package highs

// keepFreedMemory is needed with glibc only.
func keepFreedMemory(uintptr) {}
