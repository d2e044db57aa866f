package highs

import (
	"runtime"

	"github.com/ebitengine/purego"
)

// keepFreedMemory stops glibc from handing each instance's memory back to the kernel, only to
// fault it in again for the next one. That was a tenth of the time of a solve made of many small LPs.
func keepFreedMemory(library uintptr) {
	const trimThreshold, mmapThreshold, arenaMax = -1, -3, -8
	address, err := findSymbol(library, "mallopt")
	if err != nil {
		return // another C library
	}
	var mallopt func(parameter, value int32) int32
	purego.RegisterFunc(&mallopt, address)
	mallopt(trimThreshold, 64<<20)
	mallopt(mmapThreshold, 16<<20)
	mallopt(arenaMax, int32(runtime.NumCPU()+1))
}
