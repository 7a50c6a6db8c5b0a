package mtbdd_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/mtbdd"
)

// A table is a function of five bits. Bit i of an index is the track spread[i].
type table [32]int

var spread = [...]int{0, 1, 64, 1000, mtbdd.MaxTracks - 1}

var (
	bitIndex = rapid.IntRange(0, len(spread)-1)
	values   = rapid.SampledFrom([]int{0, 1, 2, -1, math.MinInt, math.MaxInt})
	tables   = rapid.Custom(func(t *rapid.T) table {
		drawn := rapid.SliceOfN(values, len(table{}), len(table{})).Draw(t, "values")
		unread := rapid.IntRange(0, len(table{})-1).Draw(t, "unread")
		return tabulate(func(i int) int { return drawn[i&^unread] })
	})
	// Not all of these are commutative, associative or idempotent.
	operators = rapid.SampledFrom([]func(x, y int) int{
		func(x, y int) int { return x + y },
		func(x, y int) int { return 3*x - y },
		func(x, y int) int { return max(x, y) },
		func(x, y int) int { return x & y },
		func(x, y int) int { return x * x % (y&3 + 2) },
	})
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func tabulate(f func(i int) int) (a table) {
	for i := range a {
		a[i] = f(i)
	}
	return a
}

// ones returns the tracks of the bits of i.
func ones(i int) (tracks []int) {
	for bit, track := range spread {
		if i>>bit&1 == 1 {
			tracks = append(tracks, track)
		}
	}
	return tracks
}

// diagram builds a, branching on the tracks in an order that it draws.
func (a table) diagram(t *rapid.T, f *mtbdd.Forest) mtbdd.Diagram {
	var build func(order []int, i int) mtbdd.Diagram
	build = func(order []int, i int) mtbdd.Diagram {
		if len(order) == 0 {
			return mtbdd.Const(a[i])
		}
		return must(f.Branch(t.Context(), spread[order[0]], build(order[1:], i), build(order[1:], i|1<<order[0])))
	}
	return build(rapid.Permutation([]int{0, 1, 2, 3, 4}).Draw(t, "order"), 0)
}

// agree checks that got has the values of want, and is its only diagram.
func agree(t *rapid.T, f *mtbdd.Forest, got mtbdd.Diagram, want table) {
	t.Helper()
	if values := tabulate(func(i int) int { return must(got.Eval(ones(i)...)) }); values != want {
		t.Fatalf("got %v, want %v", values, want)
	}
	if other := want.diagram(t, f); got != other {
		t.Fatalf("%v and %v are one function", got, other)
	}
}

// property checks a property of a forest, a table, and its diagram.
func property(t *testing.T, check func(*rapid.T, *mtbdd.Forest, table, mtbdd.Diagram)) {
	oracle.Check(t, 300, func(t *rapid.T) {
		f, a := new(mtbdd.Forest), tables.Draw(t, "a")
		check(t, f, a, a.diagram(t, f))
	})
}

func TestBranchAndVar(t *testing.T) {
	t.Parallel()
	property(t, func(t *rapid.T, f *mtbdd.Forest, a table, d mtbdd.Diagram) {
		b, bit := tables.Draw(t, "b"), bitIndex.Draw(t, "bit")
		agree(t, f, d, a)
		agree(t, f, must(f.Var(t.Context(), spread[bit])), tabulate(func(i int) int { return i >> bit & 1 }))
		agree(t, f, must(f.Branch(t.Context(), spread[bit], d, b.diagram(t, f))),
			tabulate(func(i int) int { return [2]table{a, b}[i>>bit&1][i] }))
	})
}

func TestApplyAndMap(t *testing.T) {
	t.Parallel()
	property(t, func(t *rapid.T, f *mtbdd.Forest, a table, d mtbdd.Diagram) {
		b, op := tables.Draw(t, "b"), operators.Draw(t, "op")
		agree(t, f, must(f.Apply(t.Context(), op, d, b.diagram(t, f))), tabulate(func(i int) int { return op(a[i], b[i]) }))
		fn := func(v int) int { return op(v, 1) }
		agree(t, f, must(f.Map(t.Context(), fn, d)), tabulate(func(i int) int { return fn(a[i]) }))
	})
}

func TestRestrict(t *testing.T) {
	t.Parallel()
	property(t, func(t *rapid.T, f *mtbdd.Forest, a table, d mtbdd.Diagram) {
		fixed, to := rapid.IntRange(0, 31).Draw(t, "fixed"), rapid.IntRange(0, 31).Draw(t, "to")
		c := mtbdd.Cube{Zeros: ones(fixed &^ to), Ones: ones(fixed & to)}
		slices.Reverse(c.Ones)
		agree(t, f, must(f.Restrict(t.Context(), d, c)), tabulate(func(i int) int { return a[i&^fixed|to&fixed] }))
	})
}

func TestAbstract(t *testing.T) {
	t.Parallel()
	property(t, func(t *rapid.T, f *mtbdd.Forest, a table, d mtbdd.Diagram) {
		op, bits := operators.Draw(t, "op"), rapid.SliceOf(bitIndex).Draw(t, "bits")
		var tracks []int
		for _, bit := range bits {
			tracks = append(tracks, spread[bit])
		}
		for bit := len(spread) - 1; bit >= 0; bit-- {
			if slices.Contains(bits, bit) {
				a = tabulate(func(i int) int { return op(a[i&^(1<<bit)], a[i|1<<bit]) })
			}
		}
		agree(t, f, must(f.Abstract(t.Context(), op, d, tracks...)), a)
	})
}

func TestRename(t *testing.T) {
	t.Parallel()
	property(t, func(t *rapid.T, f *mtbdd.Forest, a table, d mtbdd.Diagram) {
		moves, to := rapid.MapOf(bitIndex, bitIndex).Draw(t, "moves"), map[int]int{}
		for from, bit := range moves {
			to[spread[from]] = spread[bit]
		}
		agree(t, f, must(f.Rename(t.Context(), d, to)), tabulate(func(i int) int {
			old := i
			for from, bit := range moves {
				old = old&^(1<<from) | i>>bit&1<<from
			}
			return a[old]
		}))
	})
}

func TestCopy(t *testing.T) {
	t.Parallel()
	property(t, func(t *rapid.T, f *mtbdd.Forest, a table, d mtbdd.Diagram) {
		other := new(mtbdd.Forest)
		tables.Draw(t, "b").diagram(t, other)
		agree(t, other, must(other.Copy(t.Context(), d)), a)
		agree(t, f, must(f.Copy(t.Context(), d)), a)
	})
}

func TestPathsPartitionTheAssignments(t *testing.T) {
	t.Parallel()
	property(t, func(t *rapid.T, _ *mtbdd.Forest, a table, d mtbdd.Diagram) {
		var cubes []mtbdd.Cube
		var values []int
		for c, v := range d.Paths() {
			cubes, values = append(cubes, c), append(values, v)
		}
		for i, want := range a {
			one := func(track int) bool { return slices.Contains(ones(i), track) }
			zero := func(track int) bool { return !one(track) }
			var got []int
			for j, c := range cubes {
				if !slices.ContainsFunc(c.Zeros, one) && !slices.ContainsFunc(c.Ones, zero) {
					got = append(got, values[j])
				}
			}
			if !slices.Equal(got, []int{want}) {
				t.Fatalf("the paths for %v end in %v, want only %d", ones(i), got, want)
			}
		}
	})
}

func TestSizeAndTracks(t *testing.T) {
	t.Parallel()
	property(t, func(t *rapid.T, _ *mtbdd.Forest, a table, d mtbdd.Diagram) {
		// There is a node for each function that is left, and is not constant, once the first bits are fixed.
		nodes, read := map[table]bool{}, 0
		for bit := range spread {
			for fixed := range 1 << bit {
				rest := tabulate(func(i int) int { return a[i>>bit<<bit|fixed] })
				if rest != tabulate(func(i int) int { return rest[i^1<<bit] }) {
					nodes[rest], read = true, read|1<<bit
				}
			}
		}
		size, tracks := must(d.Size(t.Context())), must(d.Tracks(t.Context()))
		if size != len(nodes) || !slices.Equal(tracks, ones(read)) {
			t.Fatalf("%d nodes on %v, want %d on %v", size, tracks, len(nodes), ones(read))
		}
	})
}
