package array

import (
	"context"

	"github.com/selkie-solver/selkie/internal/nodes"
	"github.com/selkie-solver/selkie/ws1s"
)

// evalSteps bounds the work of Values on each bit of an array that was written
// to. That takes no context, and an index can hide any formula in [ws1s.IfNat].
const evalSteps = 1 << 24

// Values returns the first n cells of a in m, where a variable that m does not
// hold is 0. It returns nil if a is malformed, if n is negative or above
// [ws1s.MaxListed], or if the writes to a take millions of steps to evaluate.
func (a *Array) Values(m *ws1s.Model, n int) []int {
	if a.check("Values") != nil || n < 0 || n > ws1s.MaxListed {
		return nil
	}
	values := make([]int, n)
	if !a.stored {
		a.readVariable(m, values)
		return values
	}
	for bit, plane := range a.planes {
		cells, err := evalBelow(plane, n, m)
		if err != nil {
			return nil
		}
		for _, i := range cells {
			values[i] |= 1 << bit
		}
	}
	return values
}

func (a *Array) readVariable(m *ws1s.Model, values []int) {
	for bit, v := range a.vars {
		for first, last := range m.Runs(v) {
			for i := max(first, 0); i <= min(last, len(values)-1); i++ {
				if value := values[i] | 1<<bit; value < a.values { // only the highest bit can fail
					values[i] = value
				}
			}
		}
	}
}

// evalBelow returns the elements of s in m that are less than n.
func evalBelow(s ws1s.Set, n int, m *ws1s.Model) ([]int, error) {
	if n == 0 {
		return nil, nil
	}
	ctx := context.Background()
	free, err := ws1s.FreeVars(ctx, s)
	if err != nil {
		return nil, err
	}
	total := m.Clone()
	nodes.Complete(total, free)
	return ws1s.EvalSet(ctx, ws1s.Intersect(s, ws1s.Range(ws1s.Const(0), ws1s.Const(n-1))), total, ws1s.WithStepLimit(evalSteps))
}
