package host

import (
	"strings"
	"testing"
)

func TestContainerLimit(t *testing.T) {
	for _, test := range []struct {
		name  string
		files map[string]string
		want  int64
	}{
		{"none", nil, unlimited},
		{"no limit", map[string]string{"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "max\n"}, unlimited},
		{"a container", map[string]string{"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "1000\n"}, 1000},
		{"throttled", map[string]string{
			"proc/self/cgroup": "0::/a\n", "sys/fs/cgroup/a/memory.max": "1000\n", "sys/fs/cgroup/memory.high": "900\n",
		}, 900},
		{"a group above", map[string]string{
			"proc/self/cgroup": "0::/a/b/c\n", "sys/fs/cgroup/a/memory.max": "3000\n", "sys/fs/cgroup/a/b/memory.max": "2000\n",
			"sys/fs/cgroup/a/b/c/memory.max": "max\n", "sys/fs/cgroup/other/memory.max": "1\n",
		}, 2000},
		{"version 1", map[string]string{
			"proc/self/cgroup": "5:cpu:/small\n4:blkio,memory:/docker/abc\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "4000\n",
			"sys/fs/cgroup/small/memory.max": "1\n",
		}, 4000},
	} {
		read := func(name string) string { return test.files[strings.TrimPrefix(name, "/")] }
		if got := containerLimit(read); got != test.want {
			t.Errorf("%s: got %d, want %d", test.name, got, test.want)
		}
	}
}

func TestMemoryWithin(t *testing.T) {
	const mib = 1 << 20
	for _, test := range []struct {
		addresses, pages int64
		jobs             int
		want             int64
	}{
		{unlimited, unlimited, 8, 4096 * mib},
		{unlimited, 1024 * mib, 1, 500 * mib},
		{unlimited, 1024 * mib, 4, 125 * mib},
		{1152 * mib, 1024 * mib, 1, 256 * mib},
		{-mib, unlimited, 0, 4 * mib},
	} {
		if got := memoryWithin(test.addresses, test.pages, test.jobs); got != test.want {
			t.Errorf("%+v: got %d", test, got)
		}
	}
}
