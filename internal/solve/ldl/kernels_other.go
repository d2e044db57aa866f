//go:build !amd64

package ldl

// MostLanes returns the widest Batch that this machine has instructions for.
func MostLanes() int { return 4 }

func batchKernelsFor(lanes int) *batchKernels { return plainBatch{lanes}.kernels() }

func singleKernelSets() []*singleKernels { return []*singleKernels{plainSingle} }
