package host

import "runtime/debug"

// Version returns the version of the module that the command was built from, or
// "(devel)" if the build did not record one.
func Version() string {
	info, ok := debug.ReadBuildInfo()
	if !ok || info.Main.Version == "" {
		return "(devel)"
	}
	return info.Main.Version
}
