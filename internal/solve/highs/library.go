// Package highs is a thin binding to the C API of the HiGHS solver, and the means to find and install it.
package highs

import (
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"unsafe"

	"github.com/ebitengine/purego"
)

// Version is the release of HiGHS that is installed, and the oldest that is accepted.
const Version = "1.15.1"

var oldest = [3]int32{1, 15, 1}

// api is the part of highs_c_api.h in use. HighsInt is 32 bits wide.
type api struct {
	versionMajor, versionMinor, versionPatch func() int32

	create         func() uintptr
	destroy        func(h uintptr)
	sizeofInt      func(h uintptr) int32
	resetScheduler func(blocking int32)
	setOption      func(h uintptr, name, value string) int32
	passMip        func(h uintptr, cols, rows, nonzeros, format, sense int32, offset float64,
		cost, lower, upper, rowLower, rowUpper, start, index, value, integrality unsafe.Pointer) int32
	changeCosts     func(h uintptr, count int32, set, cost unsafe.Pointer) int32
	changeColBounds func(h uintptr, count int32, set, lower, upper unsafe.Pointer) int32
	run             func(h uintptr) int32
	clearSolver     func(h uintptr) int32
	modelStatus     func(h uintptr) int32
	objective       func(h uintptr) float64
	intInfo         func(h uintptr, name string, value *int32) int32
	doubleInfo      func(h uintptr, name string, value *float64) int32
	getSolution     func(h uintptr, x, reduced, activity, dual unsafe.Pointer) int32
	setSolution     func(h uintptr, x, activity, reduced, dual unsafe.Pointer) int32
	getBasis        func(h uintptr, cols, rows unsafe.Pointer) int32
	setBasis        func(h uintptr, cols, rows unsafe.Pointer) int32
	setCallback     func(h, callback, data uintptr) int32
	startCallback   func(h uintptr, kind int32) int32
}

func (a *api) symbols() map[string]any {
	return map[string]any{
		"versionMajor": &a.versionMajor, "versionMinor": &a.versionMinor, "versionPatch": &a.versionPatch,
		"create": &a.create, "destroy": &a.destroy, "getSizeofHighsInt": &a.sizeofInt,
		"resetGlobalScheduler": &a.resetScheduler, "setStringOptionValue": &a.setOption,
		"passMip":             &a.passMip,
		"changeColsCostBySet": &a.changeCosts, "changeColsBoundsBySet": &a.changeColBounds,
		"run": &a.run, "clearSolver": &a.clearSolver,
		"getModelStatus": &a.modelStatus, "getObjectiveValue": &a.objective,
		"getIntInfoValue": &a.intInfo, "getDoubleInfoValue": &a.doubleInfo,
		"getSolution": &a.getSolution, "setSolution": &a.setSolution,
		"getBasis": &a.getBasis, "setBasis": &a.setBasis,
		"setCallback": &a.setCallback, "startCallback": &a.startCallback,
	}
}

// Library is a loaded copy of HiGHS.
type Library struct {
	Path    string
	Version string
	api     api
}

var searchOnce = sync.OnceValues(search)

// Preload does the slow part of Load, but installs nothing. It is for calling beside other work.
func Preload() { _, _ = searchOnce() }

// Load finds and loads HiGHS, once for the process.
var Load = sync.OnceValues(func() (*Library, error) {
	if lib, err := searchOnce(); err == nil {
		return lib, nil
	}
	path, err := locate()
	if err != nil {
		return nil, err
	}
	return open(path)
})

func open(path string) (*Library, error) {
	if filepath.IsAbs(path) { // HiGHS loads the extras beside it by itself
		if err := errors.Join(checkIntact(path), checkIntact(filepath.Join(filepath.Dir(path), sharedName(runtime.GOOS, "highs_extras")))); err != nil {
			return nil, err
		}
	}
	handle, err := openShared(path)
	if err != nil {
		return nil, fmt.Errorf("load HiGHS from %s: %w", path, err)
	}
	lib := &Library{Path: path}
	for name, function := range lib.api.symbols() {
		address, err := findSymbol(handle, "Highs_"+name)
		if err != nil {
			return nil, fmt.Errorf("%s is not HiGHS %s or later: %w", path, Version, err)
		}
		purego.RegisterFunc(function, address)
	}
	keepFreedMemory(handle)
	return lib, lib.checkBuild()
}

func (l *Library) checkBuild() error {
	found := [3]int32{l.api.versionMajor(), l.api.versionMinor(), l.api.versionPatch()}
	l.Version = fmt.Sprintf("%d.%d.%d", found[0], found[1], found[2])
	if slices.Compare(found[:], oldest[:]) < 0 {
		return fmt.Errorf("%s is HiGHS %s, but %s or later is needed", l.Path, l.Version, Version)
	}
	h := l.api.create()
	defer l.api.destroy(h)
	if width := l.api.sizeofInt(h); width != 4 {
		return fmt.Errorf("%s has %d-bit integers, but a 32-bit build of HiGHS is needed", l.Path, 8*width)
	}
	return nil
}
