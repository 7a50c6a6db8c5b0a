//go:build !linux

package host

import (
	"io/fs"
	"os"
)

// openRegular opens a regular file.
func openRegular(name string, _ fs.FileInfo) (fs.File, error) { return os.Open(name) }
