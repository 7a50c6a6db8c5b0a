package drup_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/selkie-solver/selkie/internal/check/drup"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
)

// propagates reports whether scanning the clauses over and over finds a conflict
// once those of lits are false.
func propagates(clauses [][]int32, lits []int32) bool {
	falsified := slices.Clone(lits)
	isFalse := func(l int32) bool { return slices.Contains(falsified, l) }
	for known := -1; known < len(falsified); {
		known = len(falsified)
		for _, clause := range clauses {
			open := slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(clause))), isFalse)
			if len(open) == 0 {
				return true
			}
			if len(open) == 1 && !isFalse(open[0]^1) {
				falsified = append(falsified, open[0]^1)
			}
		}
	}
	return slices.ContainsFunc(falsified, func(l int32) bool { return isFalse(l ^ 1) })
}

func TestAgainstScanning(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(oracle.Seed(t), 0))
	draw := func(size int) (clause []int32) {
		for range size {
			clause = append(clause, random.Int32N(16))
		}
		return clause
	}
	verdicts := map[bool]int{}
	for range oracle.Cases(200) {
		var c drup.Checker[int32]
		var clauses [][]int32
		for range 20 {
			clause := draw(2 + random.IntN(3))
			c.Add(clause)
			clauses = append(clauses, clause)
			claim := draw(random.IntN(4))
			got := c.Implies(claim)
			verdicts[got]++
			if got != propagates(clauses, claim) {
				t.Fatalf("got %t for %v from %v", got, claim, clauses)
			}
		}
	}
	if min(verdicts[true], verdicts[false]) < 100 {
		t.Errorf("the verdicts are %v", verdicts)
	}
}

func TestDelete(t *testing.T) {
	t.Parallel()
	var c drup.Checker[int32]
	c.Add([]int32{2, 4})
	c.Add([]int32{2, 4})
	for copies := 2; copies >= 0; copies-- {
		implied := c.Implies([]int32{2, 4, 6})
		satisfied := c.SatisfiedBy(func(l int32) bool { return l%2 == 1 })
		deleted := c.Delete([]int32{4, 2})
		if want := copies > 0; implied != want || satisfied == want || deleted != want {
			t.Errorf("with %d copies: implied %t, satisfied %t, deleted %t", copies, implied, satisfied, deleted)
		}
	}
}
