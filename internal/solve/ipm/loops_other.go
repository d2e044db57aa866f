//go:build !amd64

package ipm

func vectorLoops() *loops { return plainLoops }
