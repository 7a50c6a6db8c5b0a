package oracle

import (
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestOutcomesOfACase(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		property func(*rapid.T)
		want     outcome
	}{
		"nothing": {func(*rapid.T) {}, passed},
		"Skip":    {func(t *rapid.T) { t.Skip() }, skipped},
		"Error":   {func(t *rapid.T) { t.Error("wrong") }, failed},
		"Fatal":   {func(t *rapid.T) { t.Fatal("wrong") }, failed},
		"panic":   {func(*rapid.T) { panic("wrong") }, failed},
	} {
		if got := try(c.property, 1); got != c.want {
			t.Errorf("%s: outcome %d, want %d", name, got, c.want)
		}
	}
}

func TestCheckRepeatsItsCases(t *testing.T) {
	t.Parallel()
	var runs [2][]uint64
	for i := range runs {
		Check(t, 50, func(t *rapid.T) { runs[i] = append(runs[i], rapid.Uint64().Draw(t, "n")) })
	}
	if len(runs[0]) != Cases(50) || !slices.Equal(runs[0], runs[1]) {
		t.Errorf("drew %v, and then %v", runs[0], runs[1])
	}
}

// The failing test runs in a process of its own.
func TestCheckShrinks(t *testing.T) {
	t.Parallel()
	const child = "SELKIE_FAILING_PROPERTY"
	if os.Getenv(child) != "" {
		Check(t, 100, func(t *rapid.T) {
			if n := rapid.Int().Draw(t, "n"); n > 1000 {
				t.Fatalf("%d is too large", n)
			}
		})
		return
	}
	if runtime.GOARCH != "amd64" && runtime.GOARCH != "arm64" {
		t.Skip("an emulator may be unable to start the test again")
	}
	cmd := exec.Command(os.Args[0], "-test.run=^TestCheckShrinks$")
	cmd.Env = append(os.Environ(), child+"=1")
	out, err := cmd.CombinedOutput()
	if err == nil || !strings.Contains(string(out), "1001 is too large") {
		t.Errorf("the test ended with %v:\n%s", err, out)
	}
}
