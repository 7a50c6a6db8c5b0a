package linear_test

import (
	"testing"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/linear"
)

func between(least int64, t *linear.Int, most int64) ws1s.Formula {
	return ws1s.And(linear.LessEq(linear.Const(least), t), linear.LessEq(t, linear.Const(most)))
}

// offsets says that n lengths that fit in a buffer leave each offset within it.
func offsets(n int) ws1s.Formula {
	var premises, claims []ws1s.Formula
	offset := linear.Const(0)
	for range n {
		length := linear.NewInt("length")
		premises, claims = append(premises, between(0, length, 65535)), append(claims, linear.LessEq(offset, x))
		offset = linear.Sum(offset, length)
	}
	return ws1s.Implies(ws1s.And(append(premises, linear.LessEq(offset, x))...), ws1s.And(claims...))
}

// counter says that n steps of a counter modulo 50, each of which may be skipped, stay below 50.
func counter(n int) ws1s.Formula {
	state := linear.Const(0)
	for range n {
		next := linear.If(linear.Eq(state, linear.Const(49)), linear.Const(0), linear.Sum(state, linear.Const(1)))
		state = linear.If(ws1s.NewBool("skip"), state, next)
	}
	return between(0, state, 49)
}

// named says that a counter whose n steps have names ends at most n above its start.
func named(n int) ws1s.Formula {
	var steps []ws1s.Formula
	state := x
	for range n {
		next := linear.NewInt("next")
		steps = append(steps, linear.Eq(next, linear.If(ws1s.NewBool("b"), linear.Sum(state, linear.Const(1)), state)))
		state = next
	}
	return ws1s.Implies(ws1s.And(steps...), between(0, linear.Sub(state, x), int64(n)))
}

// everyday returns valid formulas whose automata are huge.
func everyday() map[string]ws1s.Formula {
	const word, day = int64(1) << 32, int64(86400e9)
	d := linear.Mod(x, 86400)
	return map[string]ws1s.Formula{
		"halves": linear.Eq(x, linear.Sum(linear.Times(word, linear.Div(x, word)), linear.Mod(x, word))),
		"day":    ws1s.Implies(between(0, x, day-1), linear.Eq(linear.Mod(x, day), x)),
		"clock": linear.Eq(d, linear.Sum(
			linear.Times(3600, linear.Div(d, 3600)), linear.Times(60, linear.Div(linear.Mod(d, 3600), 60)), linear.Mod(d, 60))),
		"truncation": linear.Eq(x, linear.Sum(linear.Times(-day, linear.Quo(x, -day)), linear.Rem(x, -day))),
		"named":      named(200),
		"offsets":    offsets(10),
		"counter":    counter(60),
		"rounding up": ws1s.ForAll(x.Vars(), ws1s.Exists(y.Vars(), ws1s.And(
			linear.Congruent(y, linear.Const(0), day), between(0, linear.Sub(y, x), day-1)))),
	}
}

func TestEverydayFormulasTakeFewSteps(t *testing.T) {
	t.Parallel()
	for name, f := range everyday() {
		if res, err := ws1s.Prove(t.Context(), f, ws1s.WithStepLimit(1e6)); res.Verdict != ws1s.Valid {
			t.Errorf("%s: got %v, %v", name, res.Verdict, err)
		}
	}
}

// With the equations left to the simplex, this takes nine times the steps.
func TestDefinitionsAreSubstituted(t *testing.T) {
	t.Parallel()
	if res, err := ws1s.Prove(t.Context(), named(200), ws1s.WithStepLimit(120_000)); res.Verdict != ws1s.Valid {
		t.Errorf("got %v, %v", res.Verdict, err)
	}
}

func BenchmarkEveryday(b *testing.B) {
	for name, f := range everyday() {
		b.Run(name, func(b *testing.B) {
			var res ws1s.Result
			for b.Loop() {
				res, _ = ws1s.Prove(b.Context(), f)
			}
			b.ReportMetric(float64(res.Stats.Steps), "steps")
		})
	}
}

// Each partial sum is a branch of a choice. Multiplied out, they would have 8·10⁶ terms.
func TestLargeTermHasLinearSize(t *testing.T) {
	t.Parallel()
	const n = 4000
	var m ws1s.Model
	sum, last := linear.Const(0), linear.Const(0)
	for range n {
		v := linear.NewInt("v")
		m.AssignSet(v.Vars()[0].(*ws1s.SetVar))
		sum = linear.Sum(sum, v, linear.Const(1))
		last = linear.If(ws1s.True(), sum, last)
	}
	holds, err := ws1s.Eval(t.Context(), linear.Eq(last, linear.Const(n)), &m, ws1s.WithStepLimit(400*n))
	if !holds || err != nil || len(last.Vars()) != n {
		t.Errorf("got %v, %v, with %d variables", holds, err, len(last.Vars()))
	}
}
