package ldl

import "golang.org/x/sys/cpu"

//go:generate go run ./generate kernels_amd64.s

// GODEBUG=cpu.avx512f=off and cpu.avx2=off turn these off.
var (
	hasAVX2   = cpu.X86.HasAVX2 && cpu.X86.HasFMA
	hasAVX512 = hasAVX2 && cpu.X86.HasAVX512F
)

// MostLanes returns the widest Batch that this machine has instructions for.
func MostLanes() int {
	if hasAVX512 {
		return 8
	}
	return 4
}

func batchKernelsFor(lanes int) *batchKernels {
	switch {
	case lanes == 8 && hasAVX512:
		return &batchKernels{factoriseAVX512, forwardBatchAVX512, backwardBatchAVX512, multiplyAVX512}
	case lanes == 4 && hasAVX2:
		return &batchKernels{factoriseAVX2, forwardBatchAVX2, backwardBatchAVX2, multiplyAVX2}
	default:
		return plainBatch{lanes}.kernels()
	}
}

// singleKernelSets lists those that this machine has instructions for, the quickest first.
func singleKernelSets() (sets []*singleKernels) {
	if hasAVX512 {
		sets = append(sets, &singleKernels{updateAVX512, substituteAVX2, forwardAVX2, backwardAVX2})
	}
	if hasAVX2 {
		sets = append(sets, &singleKernels{updateAVX2, substituteAVX2, forwardAVX2, backwardAVX2})
	}
	return append(sets, plainSingle)
}

func factoriseAVX2(code []int32, out, factor, entries, diagonal []float64, guard *PivotGuard)
func forwardBatchAVX2(shapes, rows []int32, factor, x []float64)
func backwardBatchAVX2(shapes, rows []int32, factor, x []float64)
func multiplyAVX2(ends []int32, entries, x, sum []float64)

func factoriseAVX512(code []int32, out, factor, entries, diagonal []float64, guard *PivotGuard)
func forwardBatchAVX512(shapes, rows []int32, factor, x []float64)
func backwardBatchAVX512(shapes, rows []int32, factor, x []float64)
func multiplyAVX512(ends []int32, entries, x, sum []float64)

func updateAVX2(target, source []float64, places, rowAt []int32, width, from, columns int)
func updateAVX512(target, source []float64, places, rowAt []int32, width, from, columns int)
func substituteAVX2(rows []float64, weights square)
func forwardAVX2(rows []float64, places []int32, x []float64, solved [panelWidth]float64)
func backwardAVX2(rows []float64, places []int32, x []float64) (sums [panelWidth]float64)

// peakAVX2 and peakAVX512 do 12 multiply-adds a round on registers alone, for the benchmark to compare with.
func peakAVX2(rounds int)
func peakAVX512(rounds int)
