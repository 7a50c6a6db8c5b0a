package tally_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/selkie-solver/selkie/internal/check/tally"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
)

// On one atom and its terms, the checker accepts exactly the valid clauses.
func TestOneAtom(t *testing.T) {
	t.Parallel()
	const vars, atom = 4, 8
	random := rand.New(rand.NewPCG(oracle.Seed(t), 0))
	verdicts := map[bool]int{}
	for range oracle.Cases(1000) {
		sum, k := map[int32]int64{}, random.Int64N(10)
		clause := []int32{atom + random.Int32N(2)}
		for v := range int32(vars) {
			sum[2*v+random.Int32N(2)] = 1 + random.Int64N(4)
			if random.IntN(2) == 0 {
				clause = append(clause, 2*v+random.Int32N(2))
			}
		}
		valid := true
		for bits := range int32(1 << vars) {
			holds := func(l int32) bool { return bits>>(l/2)&1 != l&1 }
			var value int64
			for l, weight := range sum {
				if holds(l) {
					value += weight
				}
			}
			if value >= k {
				bits |= 1 << (atom / 2)
			}
			valid = valid && slices.ContainsFunc(clause, holds)
		}
		r := tally.NewRefutation(clause)
		r.AddAtom(atom, sum, k)
		verdicts[valid]++
		if r.Holds() != valid {
			t.Fatalf("got %t for %v, where %d is %v ≥ %d", !valid, clause, atom, sum, k)
		}
	}
	if min(verdicts[true], verdicts[false]) < 30 {
		t.Errorf("the verdicts are %v", verdicts)
	}
}

// If a + b ≥ 1 and a + b ≥ 2, then 3a + 2b is at least 4. It takes both.
func TestUnary(t *testing.T) {
	t.Parallel()
	const a, b, one, two, goal = 0, 2, 4, 6, 8
	for _, test := range []struct {
		clause []int32
		k      int64
		want   bool
	}{
		{[]int32{goal, one + 1, two + 1}, 4, true},
		{[]int32{goal, one + 1}, 2, true},
		{[]int32{goal, one + 1}, 3, false},
		{[]int32{goal, one + 1, two + 1}, 6, false},
	} {
		r := tally.NewRefutation(test.clause)
		r.AddAtom(goal, map[int32]int64{a: 3, b: 2}, test.k)
		r.AddUnary(2, map[int32]int64{a: 1, b: 1}, map[int64]int32{1: one, 2: two})
		if got := r.Holds(); got != test.want {
			t.Errorf("%v with the constant %d: got %t", test.clause, test.k, got)
		}
	}
}
