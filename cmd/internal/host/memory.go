package host

import (
	"math"
	"path"
	"strconv"
	"strings"

	"github.com/selkie-solver/selkie/ws1s"
)

// unlimited is the room of a process that nothing limits.
const unlimited = math.MaxInt64

// DefaultMemory returns the memory limit for each of so many jobs: the library's
// default, or less if the machine, the process's limits or its container call for that.
func DefaultMemory(jobs int) int64 {
	addresses, pages := room()
	return memoryWithin(addresses, pages, jobs)
}

// memoryWithin is DefaultMemory for a process that may map so many more bytes, and
// hold so many in memory.
func memoryWithin(addresses, pages int64, jobs int) int64 {
	const (
		// The collector keeps the heap within twice the limits. Addresses need more:
		// the runtime never unmaps any, and a table that doubles fits no earlier gap.
		pagesPerByte, addressesPerByte = 2, 4
		// The runtime maps its heap 64 MiB at a time, and maps as much again to align it.
		spareAddresses = 128 << 20
		sparePages     = 4 * headroom
		least          = 4 << 20 // so that small programs are still tried
	)
	all := min((addresses-spareAddresses)/addressesPerByte, (pages-sparePages)/pagesPerByte)
	each := all / int64(max(jobs, 1)) &^ (1<<20 - 1) // whole MiB, which print exactly
	return min(ws1s.DefaultMemoryLimit, max(each, least))
}

// containerLimit returns the least memory limit of the control groups of the process
// and those above them. read returns the text of one of Linux's files, or none.
func containerLimit(read func(name string) string) int64 {
	limit := int64(unlimited)
	for line := range strings.Lines(read("/proc/self/cgroup")) {
		// A line is "0::/group" for version 2, and "4:memory:/group" for version 1.
		_, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(rest, ":")
		// Above memory.high the kernel does not kill the process, but all but stops it.
		mount, files := "/sys/fs/cgroup", []string{"memory.max", "memory.high"}
		if strings.Contains(","+controllers+",", ",memory,") {
			mount, files = "/sys/fs/cgroup/memory", []string{"memory.limit_in_bytes"}
		} else if controllers != "" {
			continue
		}
		// A container may see its own group at the top, whatever its name.
		for dir := path.Join("/", group); ; dir = path.Dir(dir) {
			for _, file := range files {
				limit = min(limit, parseLimit(read(path.Join(mount, dir, file))))
			}
			if dir == "/" {
				break
			}
		}
	}
	return limit
}

// parseLimit returns the number in a file. One that is absent, or says "max", sets no limit.
func parseLimit(text string) int64 {
	limit, err := strconv.ParseInt(strings.TrimSpace(text), 10, 64)
	if err != nil {
		return unlimited
	}
	return limit
}
