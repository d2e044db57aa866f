package ipm

import "golang.org/x/sys/cpu"

// vectorLoops returns the quickest loops for slices whose length is a multiple of four.
func vectorLoops() *loops {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		return plainLoops
	}
	return &loops{addToAVX2, growAVX2, combineAVX2, relateAVX2, aimAVX2, centreAVX2, effectAVX2, fallsAVX2}
}

func addToAVX2(sum, values []float64, weight float64)
func growAVX2(values, relative []float64, length float64)
func combineAVX2(sum, first, second, third []float64, a, b float64)
func relateAVX2(dp, dq, p, change []float64, sign float64)
func aimAVX2(p, q, dp, dq []float64, target float64)
func centreAVX2(p, q, dp, dq, wish []float64, pLength, qLength, low, high float64)
func effectAVX2(p, q, dp, dq []float64) (e effect)
func fallsAVX2(step, correction []float64, weights [3]float64) (most [3]float64)
