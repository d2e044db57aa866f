//go:build !linux

package ldl

func preferHugePages([]float64) {}
