package host

import (
	"io/fs"
	"os"
	"strconv"
	"strings"
	"syscall"
)

// The columns of /proc/self/statm that the limits of the process count.
const (
	mappedColumn = 0
	dataColumn   = 5
)

// room returns how many more bytes the process may map, and how many it may hold in memory.
func room() (addresses, pages int64) {
	addresses = min(roomUnder(syscall.RLIMIT_AS, mappedColumn), roomUnder(syscall.RLIMIT_DATA, dataColumn))
	return addresses, containerLimit(kernelFiles{})
}

// kernelFiles opens the files below /proc and /sys. An [os.File] would start the
// runtime's poller for them, which takes a tenth of the time of a small program.
type kernelFiles struct{}

// Open implements [fs.FS].
func (kernelFiles) Open(name string) (fs.File, error) {
	name = "/" + name
	info, err := os.Stat(name)
	if err != nil {
		return nil, err
	}
	return openRegular(name, info)
}

// roomUnder returns what is left of a limit such as that of "ulimit -v". The runtime
// has mapped hundreds of MiB before it allocates anything.
func roomUnder(resource, column int) int64 {
	var limit syscall.Rlimit
	err := syscall.Getrlimit(resource, &limit)
	if err != nil || limit.Cur >= unlimited {
		return unlimited
	}
	var used int64
	statm, _ := os.ReadFile("/proc/self/statm") // without it, nothing counts as used
	if columns := strings.Fields(string(statm)); column < len(columns) {
		used, _ = strconv.ParseInt(columns[column], 10, 64)
	}
	return int64(limit.Cur) - used*int64(os.Getpagesize())
}
