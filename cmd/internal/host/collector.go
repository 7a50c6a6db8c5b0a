package host

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
)

// headroom is the least growth of the heap between two collections. A small file
// stays below it, and never pays for starting the collector.
const headroom = 6 << 20

// TuneCollector lets the heap grow by half, or by headroom if that is more, and keeps
// it within twice the memory limits of so many jobs. A large heap is tables without
// pointers, so collecting it often costs little. The user's own GOGC or GOMEMLIMIT
// turns this off.
func TuneCollector(memory int64, jobs int) {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	if memory < math.MaxInt64/4/int64(jobs) {
		debug.SetMemoryLimit(2*int64(jobs)*memory + 4*headroom)
	}
	pace(0)
}

// KeepToCores keeps the collector, too, to the cores that each of so many jobs may use.
// With 0 they have no cap.
func KeepToCores(cores, jobs int) {
	if cores > 0 && cores <= runtime.GOMAXPROCS(0)/jobs {
		runtime.GOMAXPROCS(cores * jobs)
	}
}

// pace sets the collector for a heap of so many live bytes, and does so again
// after each collection.
func pace(live uint64) {
	const leastHeap = 4 << 20 // the runtime counts a smaller heap as this
	percent := max(50, 100*headroom/max(live, leastHeap))
	debug.SetGCPercent(int(percent))
	runtime.AddCleanup(new(*byte), func(percent uint64) {
		// Package runtime/metrics has the live bytes, but is slow to start.
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		pace(stats.NextGC * 100 / (100 + percent))
	}, percent)
}
