package output

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// WrittenFiles names the files that Folder.Write put into dir and that are still there.
func WrittenFiles(dir string) []string {
	_, files := readManifest(dir)
	return slices.DeleteFunc(files, func(name string) bool {
		return name == manifestName || !filepath.IsLocal(name) || !exists(filepath.Join(dir, name))
	})
}

// RemoveUnfinished deletes what WriteFile left in dir when it was killed. Nothing may be writing there.
func RemoveUnfinished(dir string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if name := entry.Name(); entry.Type().IsRegular() && strings.HasPrefix(name, ".") && strings.Contains(name, asideMark) {
			os.Remove(filepath.Join(dir, name))
		}
	}
}

// IsClutter tells a file that a desktop leaves in any folder that it shows.
func IsClutter(entry fs.DirEntry) bool {
	return entry.Type().IsRegular() && slices.Contains([]string{".ds_store", "._.ds_store", "thumbs.db", "desktop.ini", ".directory"}, strings.ToLower(entry.Name()))
}
