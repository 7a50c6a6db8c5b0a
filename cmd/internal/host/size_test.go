package host

import "testing"

func TestSizes(t *testing.T) {
	for text, want := range map[string]int64{"4GiB": 4 << 30, "1.5MiB": 3 << 19, "2g": 2 << 30, "3 MB": 3e6, "100B": 100, "4096": 4096} {
		if got, err := ParseSize(text); got != want {
			t.Errorf("%s is %d, %v; want %d", text, got, err, want)
		}
	}
	if got := FormatSize(3<<19) + " " + FormatSize(100); got != "1.5MiB 100B" {
		t.Errorf("got %s", got)
	}
}
