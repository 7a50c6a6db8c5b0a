package main

import (
	"context"
	"fmt"
	"os"
	"syscall"
	"time"
)

// peakMemory returns the most resident bytes that a finished process had. The
// kernel counts from the fork, so it is never less than this program's own size.
func peakMemory(p *os.ProcessState) int64 {
	return int64(p.SysUsage().(*syscall.Rusage).Maxrss) << 10
}

// watchMemory calls kill if the process has more than limit resident bytes before
// ctx is done. A limit on address space would count what Go merely reserves.
func watchMemory(ctx context.Context, pid int, limit int64, kill func()) {
	tick := time.NewTicker(50 * time.Millisecond)
	defer tick.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-tick.C:
		}
		statm, err := os.ReadFile(fmt.Sprintf("/proc/%d/statm", pid))
		if err != nil {
			return // the process has ended
		}
		var size, resident int64
		if _, err := fmt.Sscan(string(statm), &size, &resident); err == nil && resident*int64(os.Getpagesize()) > limit {
			kill()
		}
	}
}
