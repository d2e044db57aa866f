package highs

import (
	"os"
	"path/filepath"
)

func locate() (string, error) {
	if path := os.Getenv("HIGHS_LIBRARY"); path != "" {
		return path, nil
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	return filepath.Join(cache, "gridplan", "highs-"+Version, "libhighs.so"), nil
}
