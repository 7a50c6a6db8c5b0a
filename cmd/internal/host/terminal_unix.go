//go:build linux || darwin || freebsd || netbsd || dragonfly

package host

import (
	"os"
	"syscall"
	"unsafe"
)

// askColumns returns the width that the terminal f reports, or 0.
func askColumns(f *os.File) int {
	var size struct{ rows, columns, width, height uint16 }
	_, _, errno := syscall.Syscall(syscall.SYS_IOCTL, f.Fd(), syscall.TIOCGWINSZ, uintptr(unsafe.Pointer(&size)))
	if errno != 0 {
		return 0
	}
	return int(size.columns)
}
