package host

import (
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
	return addresses, containerLimit(os.DirFS("/"))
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
