package ldl

import "unsafe"

// Aligned returns zeros that begin on a cache line, so that no vector straddles two.
func Aligned(n int) []float64 {
	const line = 8
	values := make([]float64, n+line)
	preferHugePages(values)
	skip := int(-uintptr(unsafe.Pointer(&values[0])) / 8 % line)
	return values[skip : skip+n : skip+n]
}
