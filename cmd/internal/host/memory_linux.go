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
	return addresses, min(physicalMemory(), containerLimit(readKernelFile))
}

// physicalMemory returns the size of the machine's memory, without swap.
func physicalMemory() int64 {
	var info syscall.Sysinfo_t
	if err := syscall.Sysinfo(&info); err != nil || info.Totalram == 0 {
		return unlimited
	}
	return int64(info.Totalram) * int64(info.Unit)
}

// readKernelFile returns a short file below /proc or /sys, or nothing. An [os.File] would
// start the runtime's poller for it, which takes a tenth of the time of a small program.
func readKernelFile(name string) string {
	fd, err := retry(func() (int, error) { return syscall.Open(name, syscall.O_RDONLY|syscall.O_CLOEXEC, 0) })
	if err != nil {
		return ""
	}
	defer syscall.Close(fd)
	var buffer [1 << 12]byte // a page, which is what the kernel gives in one read
	n, _ := retry(func() (int, error) { return syscall.Read(fd, buffer[:]) })
	return string(buffer[:max(n, 0)])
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
	statm := readKernelFile("/proc/self/statm") // without it, nothing counts as used
	if columns := strings.Fields(statm); column < len(columns) {
		used, _ = strconv.ParseInt(columns[column], 10, 64)
	}
	return int64(limit.Cur) - used*int64(os.Getpagesize())
}
