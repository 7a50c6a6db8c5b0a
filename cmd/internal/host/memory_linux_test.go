package host

import (
	"fmt"
	"testing"
)

func TestRoomIsWithinPhysicalMemory(t *testing.T) {
	t.Parallel()
	var kibibytes int64
	if _, err := fmt.Sscanf(readKernelFile("/proc/meminfo"), "MemTotal: %d kB", &kibibytes); err != nil {
		t.Skip("the kernel does not tell:", err)
	}
	// A container may show less of the machine in that file, but then it has a limit too.
	if _, pages := room(); pages <= 0 || pages > kibibytes<<10 {
		t.Errorf("got %d bytes on a machine of %d KiB", pages, kibibytes)
	}
}
