package dfa_test

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
)

var (
	ops    = rapid.Map(rapid.Uint8Range(0, 15), func(n uint8) dfa.Op { return dfa.Op(n) })
	tracks = rapid.IntRange(0, width-1)
)

func TestMinimize(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 1000, func(t *rapid.T) {
		// The product with an operator that ignores y gives each state many twins.
		const first dfa.Op = 0b1100
		x, y := tables(12).Draw(t, "x"), tables(6).Draw(t, "y")
		require(t, canonical(dfa.Minimize(newBudget(), x.dfa()), x))
		require(t, canonical(dfa.Minimize(newBudget(), x.product(first, y).dfa()), x))
	})
}

func TestMinimizeNoticesCollisions(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 100, func(t *rapid.T) {
		a := tables(12).Draw(t, "a").minimal()
		if got := dfa.MinimizeColliding(newBudget(), a.dfa()); (got == nil) != (len(a) > 1) {
			t.Fatalf("got %v for %d states with one label", got, len(a))
		}
	})
}

func TestProduct(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 1000, func(t *rapid.T) {
		op, x, y := ops.Draw(t, "op"), tables(8).Draw(t, "x"), tables(8).Draw(t, "y")
		require(t, canonical(dfa.Product(newBudget(), op, operand(t, x), operand(t, y)), x.product(op, y)))
	})
}

func TestComplement(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 1000, func(t *rapid.T) {
		const notFirst dfa.Op = 0b0011
		a, b := tables(8).Draw(t, "a"), newBudget()
		require(t, canonical(dfa.Complement(b, dfa.Minimize(b, a.dfa())), a.product(notFirst, a)))
	})
}

func checkMethods(t *rapid.T, methods map[string]func(*budget.Budget) *dfa.DFA, want table) {
	want = want.minimal()
	for name, method := range methods {
		if err := canonical(method(newBudget()), want); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
	}
}

func TestProject(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 1000, func(t *rapid.T) {
		a, erased := tables(9).Draw(t, "a"), rapid.SliceOfN(tracks, 0, 3).Draw(t, "tracks")
		mask := 0
		for _, track := range erased {
			mask |= 1 << track
		}
		x, want := operand(t, a), a.project(mask)
		require(t, canonical(dfa.Project(newBudget(), x, erased...), want))
		checkMethods(t, dfa.Projections(x, dfa.Set, erased...), want)
	})
}

func TestExists(t *testing.T) {
	t.Parallel()
	for name, kind := range map[string]dfa.Kind{"Bit": dfa.Bit, "Number": dfa.Number, "Set": dfa.Set} {
		t.Run(name, func(t *testing.T) {
			oracle.Check(t, 500, func(t *rapid.T) {
				track, b := tracks.Draw(t, "track"), newBudget()
				a := tables(4).Draw(t, "a").stripped().reading(track, kind).minimal()
				x := dfa.Minimize(b, a.dfa())
				if kind == dfa.Number {
					a = a.product(dfa.And, hasOne(track))
				}
				want := a.project(1 << track)
				require(t, canonical(dfa.Exists(b, x, track, kind), want))
				checkMethods(t, dfa.Projections(x, kind, track), want)
			})
		})
	}
}

func TestClosePadding(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 1000, func(t *rapid.T) {
		a := tables(8).Draw(t, "a")
		require(t, canonical(dfa.ClosePadding(newBudget(), operand(t, a), width), a.project(0).stripped()))
	})
}

func TestRename(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 1000, func(t *rapid.T) {
		a, to, b := tables(8).Draw(t, "a"), rapid.SliceOfN(tracks, width, width).Draw(t, "to"), newBudget()
		want := explore(0, func(q, c int) int {
			old := 0
			for track := range width {
				old |= c >> to[track] & 1 << track
			}
			return a[q].next[old]
		}, func(q int) bool { return a[q].accept })
		rename := func(track int) int { return to[track] }
		require(t, sameLanguage(dfa.Rename(b, a.dfa(), rename), want))
		require(t, canonical(dfa.Rename(b, dfa.Minimize(b, a.dfa()), rename), want))
	})
}

func TestShortestAndWitness(t *testing.T) {
	t.Parallel()
	check := func(t *rapid.T, a table, w dfa.Word, found bool) {
		want := a.distance()
		if found != (want >= 0) || found && (len(w) != want || !a.accepts(w)) {
			t.Fatalf("got %v, %v; a shortest word has %d letters", w, found, want)
		}
		if slices.ContainsFunc(w, func(l dfa.Letter) bool { return !slices.IsSorted(l) }) {
			t.Fatalf("a letter of %v does not ascend", w)
		}
	}
	oracle.Check(t, 1000, func(t *rapid.T) {
		op, x, y := ops.Draw(t, "op"), tables(12).Draw(t, "x"), tables(12).Draw(t, "y")
		for q := range rapid.IntRange(0, len(x)).Draw(t, "rejecting") {
			x[q].accept = false
		}
		w, found := dfa.Shortest(newBudget(), operand(t, x))
		check(t, x, w, found)
		w, found = dfa.Witness(newBudget(), op, operand(t, x), operand(t, y))
		check(t, x.product(op, y), w, found)
	})
}

func TestEncodings(t *testing.T) {
	t.Parallel()
	const length = 3
	oracle.Check(t, 300, func(t *rapid.T) {
		kinds := rapid.SliceOfN(rapid.SampledFrom([]dfa.Kind{dfa.Bit, dfa.Number, dfa.Set}), width, width).Draw(t, "kinds")
		a := tables(4).Draw(t, "a")
		for track, kind := range kinds {
			a = a.reading(track, kind).minimal()
			if kind == dfa.Number {
				a = a.product(dfa.And, hasOne(track))
			}
		}
		var want [length + 1][]string // by length
		var extend func(w dfa.Word, ignored int)
		extend = func(w dfa.Word, ignored int) {
			if a.accepts(w) {
				want[len(w)] = append(want[len(w)], fmt.Sprint(onesOf(w)))
			}
			for c := range letters {
				if len(w) == length || c&ignored != 0 {
					continue
				}
				next := ignored
				for track, kind := range kinds {
					if kind == dfa.Bit || kind == dfa.Number && c>>track&1 == 1 {
						next |= 1 << track
					}
				}
				extend(append(w, letterOf(c)), next)
			}
		}
		extend(nil, 0)

		b, rest := newBudget(), slices.DeleteFunc(want[:], func(words []string) bool { return len(words) == 0 })
		for ones := range dfa.Encodings(b, dfa.Minimize(b, a.dfa()), kinds) {
			if len(rest) == 0 {
				break
			}
			i := slices.Index(rest[0], fmt.Sprint(ones))
			if i < 0 {
				t.Fatalf("%v is wrong, repeated or early", ones)
			}
			rest[0] = slices.Delete(rest[0], i, i+1)
			if len(rest[0]) == 0 {
				rest = rest[1:]
			}
		}
		if len(rest) > 0 || b.Held() != 0 {
			t.Fatalf("missed %v, and holds %d bytes", rest, b.Held())
		}
	})
}

func onesOf(w dfa.Word) (ones []dfa.One) {
	for position, letter := range w {
		for _, track := range letter {
			ones = append(ones, dfa.One{Position: int32(position), Track: int32(track)})
		}
	}
	return ones
}

func hasOne(track int) table {
	return explore(false, func(seen bool, c int) bool { return seen || c>>track&1 == 1 }, func(seen bool) bool { return seen })
}

func TestIsConst(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 1000, func(t *rapid.T) {
		a := tables(3).Draw(t, "a").minimal()
		got := dfa.Minimize(newBudget(), a.dfa())
		for _, all := range []bool{false, true} {
			if want := len(a) == 1 && a[0].accept == all; got.IsConst(all) != want {
				t.Fatalf("IsConst(%v) = %v", all, !want)
			}
		}
	})
}
