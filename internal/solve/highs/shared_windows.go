package highs

import (
	"errors"
	"fmt"
	"path/filepath"

	"golang.org/x/sys/windows"
)

func openShared(path string) (uintptr, error) {
	const besideAndSystem = windows.LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR | windows.LOAD_LIBRARY_SEARCH_DEFAULT_DIRS
	// HiGHS asks for its extras by name alone, which finds a library that is loaded already. They are optional.
	_, _ = windows.LoadLibraryEx(filepath.Join(filepath.Dir(path), sharedName("windows", "highs_extras")), 0, besideAndSystem)
	handle, err := windows.LoadLibraryEx(path, 0, besideAndSystem)
	if errors.Is(err, windows.ERROR_MOD_NOT_FOUND) && isFile(path) {
		err = fmt.Errorf("%w (HiGHS needs the Microsoft Visual C++ Redistributable)", err)
	}
	return uintptr(handle), err
}

func findSymbol(handle uintptr, name string) (uintptr, error) {
	return windows.GetProcAddress(windows.Handle(handle), name)
}
