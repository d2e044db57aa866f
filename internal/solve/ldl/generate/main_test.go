package main

import (
	"os"
	"testing"
)

func TestTheKernelsAreUpToDate(t *testing.T) {
	written, err := os.ReadFile("../kernels_amd64.s")
	if err != nil || string(written) != source() {
		t.Errorf("run go generate in the folder above (%v)", err)
	}
}
