package check

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
)

// A Run is the numbers from First to Last, both included.
type Run struct{ First, Last int64 }

// onSets evaluates an operator that takes or gives whole sets.
func onSets(op expr.Op, k int64, x, y Value) result {
	var set []Run
	switch op {
	case expr.Subset:
		return truthOf(len(intersection(x.Set, complement(y.Set))) == 0).result()
	case expr.SetEq:
		return truthOf(slices.Equal(x.Set, y.Set)).result()
	case expr.Empty:
	case expr.Range:
		if x.N <= y.N {
			set = []Run{{x.N, y.N}}
		}
	case expr.Union:
		set = complement(intersection(complement(x.Set), complement(y.Set)))
	case expr.Intersect:
		set = intersection(x.Set, y.Set)
	case expr.Diff:
		set = intersection(x.Set, complement(y.Set))
	case expr.Shift:
		if extremum(expr.Max, x.Set) > math.MaxInt64-k {
			return result{}
		}
		set = shifted(x.Set, k)
	case expr.ShiftDown:
		set = shifted(x.Set, -k)
	default:
		return result{}
	}
	return result{Value{Set: set}, true}
}

// AddRun adds r to a set, none of whose runs starts after r.
func AddRun(set []Run, r Run) []Run {
	if len(set) == 0 || set[len(set)-1].Last < r.First-1 {
		return append(set, r)
	}
	last := &set[len(set)-1]
	last.Last = max(last.Last, r.Last)
	return set
}

func setOf(b *budget.Budget, numbers []Value) (set []Run) {
	budget.SortStable(b, numbers, func(x, y Value) int { return cmp.Compare(x.N, y.N) })
	for _, x := range numbers {
		set = AddRun(set, Run{x.N, x.N})
	}
	return set
}

// shifted adds k to each element, stopping at 0.
func shifted(set []Run, k int64) (moved []Run) {
	for _, r := range set {
		moved = AddRun(moved, Run{max(r.First+k, 0), max(r.Last+k, 0)})
	}
	return moved
}

// complement returns the natural numbers of an int64 that are not in set.
func complement(set []Run) (rest []Run) {
	next := int64(0)
	for _, r := range set {
		if next < r.First {
			rest = append(rest, Run{next, r.First - 1})
		}
		if r.Last == math.MaxInt64 {
			return rest
		}
		next = r.Last + 1
	}
	return append(rest, Run{next, math.MaxInt64})
}

func intersection(x, y []Run) (both []Run) {
	for len(x) > 0 && len(y) > 0 {
		overlap := Run{max(x[0].First, y[0].First), min(x[0].Last, y[0].Last)}
		if overlap.First <= overlap.Last {
			both = append(both, overlap)
		}
		if x[0].Last < y[0].Last {
			x = x[1:]
		} else {
			y = y[1:]
		}
	}
	return both
}

func contains(set []Run, n int64) bool {
	i := sort.Search(len(set), func(i int) bool { return set[i].Last >= n })
	return i < len(set) && set[i].First <= n
}

func isSingleton(set []Run) bool { return len(set) == 1 && set[0].First == set[0].Last }

// extremum returns the Min or the Max of a set.
func extremum(op expr.Op, set []Run) int64 {
	switch {
	case len(set) == 0:
		return 0
	case op == expr.Min:
		return set[0].First
	}
	return set[len(set)-1].Last
}
