package oracle

import (
	"flag"
	"fmt"
	"hash/crc32"
	"os"
	"strconv"
	"sync"
	"testing"

	"pgregory.net/rapid"
)

// SeedFlag is the flag -seed, for every test that draws its cases.
var SeedFlag = flag.Uint64("seed", 0, "draw other cases in the property tests, for each value but 0")

// Seed returns the seed for the random cases of t, which the flag -seed changes.
func Seed(t testing.TB) uint64 {
	const spread = 0x9e3779b97f4a7c15 // keeps the cases of close values of -seed apart
	return uint64(crc32.ChecksumIEEE([]byte(t.Name()))) + *SeedFlag*spread
}

// effort is the value of SELKIE_EFFORT, or 0 if that is not set. It is not a flag, since
// go test ./... fails on a flag that one package lacks.
var effort = sync.OnceValue(func() int {
	text := os.Getenv("SELKIE_EFFORT")
	if text == "" {
		return 0
	}
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 {
		panic(fmt.Sprintf("SELKIE_EFFORT=%s is not a positive number", text))
	}
	return n
})

// Long reports whether SELKIE_EFFORT asks for the full run, as CI does.
func Long() bool { return effort() > 0 && !testing.Short() }

// Cases returns how many cases to draw in a test whose full run draws n: a fifth with
// -short, and otherwise a third, or with SELKIE_EFFORT=k, k times n. Each run starts with
// the cases of the shorter ones.
func Cases(n int) int {
	switch {
	case testing.Short():
		return max(n/5, 1) * max(effort(), 1)
	case Long():
		return n * effort()
	}
	return max(n/3, 1)
}

// Size returns the size of a large input that is n in the full run: a twentieth with
// -short, and otherwise an eighth.
func Size(n int) int {
	switch {
	case testing.Short():
		return n / 20
	case Long():
		return n
	}
	return n / 8
}

// Check tests a property on [Cases](n) cases, the same in every run, and shrinks the
// first that fails. Parallel tests may call it.
//
// It draws the cases itself, because rapid.Check takes their number and their seed
// from global flags.
func Check(t *testing.T, n int, property func(*rapid.T)) {
	t.Helper()
	const mostSkipped = 10 // for each case that is wanted, as in rapid
	n = Cases(n)
	seed := int(Seed(t))
	var count [outcomes]int
	for i := 0; count[passed] < n; i++ {
		seed += i
		result := try(property, seed)
		count[result]++
		if result == failed {
			shrink(t, property, seed)
		}
		if count[skipped] > mostSkipped*n {
			t.Fatalf("%d cases were skipped, and only %d of %d passed", count[skipped], count[passed], n)
		}
	}
}

type outcome int

const (
	passed outcome = iota
	skipped
	failed
	outcomes
)

// try runs a property on the case that a seed gives.
func try(property func(*rapid.T), seed int) outcome {
	return rapid.Custom(func(t *rapid.T) (result outcome) {
		defer func() {
			switch stop := recover(); {
			case t.Failed():
				result = failed
			case fmt.Sprintf("%T", stop) == "rapid.invalidData":
				result = skipped
			case stop != nil:
				result = failed
			}
			rapid.Bool().Draw(t, "") // rapid refuses a generator that draws nothing
		}()
		property(t)
		return passed
	}).Example(seed)
}

// shrinking guards rapid's flags.
var shrinking sync.Mutex

// shrink has rapid shrink and report the failing case that a seed gives, and ends the test.
func shrink(t *testing.T, property func(*rapid.T), seed int) {
	t.Helper()
	shrinking.Lock()
	defer shrinking.Unlock()
	for _, setting := range [][2]string{
		{"rapid.seed", strconv.FormatUint(uint64(seed), 10)},
		{"rapid.nofailfile", "true"},
	} {
		if err := flag.Set(setting[0], setting[1]); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
	t.Fatalf("the case of -rapid.seed=%d failed once, and then passed", uint64(seed))
}
