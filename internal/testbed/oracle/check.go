package oracle

import (
	"flag"
	"hash/crc32"
	"os"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/ws1s"
)

// SeedFlag is the flag -seed, for every test that draws its cases.
var SeedFlag = flag.Uint64("seed", 0, "draw other cases in the property tests, for each value but 0")

// Seed returns the seed for the random cases of t, which the flag -seed changes.
func Seed(t testing.TB) uint64 {
	const spread = 0x9e3779b97f4a7c15 // rapid's cases for close seeds overlap
	return uint64(crc32.ChecksumIEEE([]byte(t.Name()))) + *SeedFlag*spread
}

// Check tests a property on n cases, or a fifth of that with -short, and on the
// same cases in every run. The flag -seed, or RAPID_CHECKS and RAPID_SEED in the
// environment, ask for others. It sets rapid's flags, so t must not be parallel.
func Check(t *testing.T, n int, property func(*rapid.T)) {
	t.Helper()
	set := func(name, variable, value string) {
		if os.Getenv(variable) == "" {
			if err := flag.Set(name, value); err != nil {
				t.Fatal(err)
			}
		}
	}
	set("rapid.checks", "RAPID_CHECKS", strconv.Itoa(n))
	set("rapid.seed", "RAPID_SEED", strconv.FormatUint(Seed(t), 10))
	set("rapid.nofailfile", "RAPID_NOFAILFILE", "true")
	rapid.Check(t, property)
}

// Draw returns a formula from [Formulas], and its language.
func Draw(t *rapid.T, size int) (ws1s.Formula, *Language) {
	f := Formulas(size).Draw(t, "formula")
	return f, Reach(t, f)
}

// Reach returns the language of f, and skips the case if that is beyond the
// oracle. It logs f, with the predicates that f calls, for when the case fails.
func Reach(t *rapid.T, f ws1s.Formula) *Language {
	t.Log(f)
	logged := map[*ws1s.Predicate]bool{nil: true}
	for e := range ws1s.Walk(f) {
		if p := ws1s.Inspect(e).Predicate; !logged[p] {
			logged[p] = true
			t.Logf("where %s%v is %v", p.Name(), p.Params(), p.Body())
		}
	}
	l, ok := Of(f)
	if !ok {
		t.Skip("too large for the oracle")
	}
	return l
}
