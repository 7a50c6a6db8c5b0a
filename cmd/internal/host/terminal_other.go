//go:build !(linux || darwin || freebsd || netbsd || dragonfly)

package host

import "os"

// askColumns returns 0, for a system whose terminals are not asked for their width.
func askColumns(*os.File) int { return 0 }
