package ldl

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// preferHugePages spares a large array most of its page faults and misses in the address cache.
func preferHugePages(values []float64) {
	const hugePage = 2 << 20
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(&values[0])), 8*len(values))
	if skip := int(-uintptr(unsafe.Pointer(&bytes[0])) % hugePage); len(bytes) >= skip+hugePage {
		_ = unix.Madvise(bytes[skip:], unix.MADV_HUGEPAGE) // it is only advice
	}
}
