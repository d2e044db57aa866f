package report

import "runtime/debug"

// release is set by the linker in release archives.
var release string

// Version returns the version of this build of gridplan.
func Version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
