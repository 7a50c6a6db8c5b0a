package ws1s_test

import (
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

// Some strategies set in only with more variables than the oracle takes. It can
// still check a conjunction part by part. Each part is negated if need be, so that
// a planted assignment is a model: a wrong verdict and a wrong model both show.
func TestWideConjunctions(t *testing.T) {
	t.Parallel()
	const width, band = 24, 4
	bools, nats, sets := newVars(width, "b", ws1s.NewBool), newVars(width, "n", ws1s.NewNat), newVars(width, "S", ws1s.NewSet)
	var all ws1s.Vars
	for i := range width {
		all = append(all, bools[i], nats[i], sets[i])
	}
	asked, answered := 0, 0
	oracle.Check(t, 20, func(t *rapid.T) {
		planted := oracle.Assignments(all).Draw(t, "planted")
		var conjuncts []ws1s.Formula
		var parts []*oracle.Language
		for i := range rapid.IntRange(15, 70).Draw(t, "conjuncts") {
			f, l := oracle.Draw(t, 0)
			var args []ws1s.Expr
			for _, v := range l.Vars() {
				j := (7*i + rapid.IntRange(0, band-1).Draw(t, "argument")) % width
				switch v.(type) {
				case *ws1s.BoolVar:
					args = append(args, bools[j])
				case *ws1s.NatVar:
					args = append(args, nats[j/band])
				default:
					args = append(args, sets[j])
				}
			}
			f = ws1s.Define("part", l.Vars(), f).Call(args...)
			l = oracle.Reach(t, f)
			if !l.Holds(planted) {
				f, l = ws1s.Not(f), l.Not()
			}
			conjuncts, parts = append(conjuncts, f), append(parts, l)
		}
		whole := ws1s.And(conjuncts...)
		for _, s := range []strategy{engines[0], engines[2], drawStrategy(t)} {
			res, err := ws1s.Decide(ctx, whole, s.within(1<<20).options()...)
			asked++
			if errors.Is(err, ws1s.ErrStepLimit) {
				continue
			}
			answered++
			found := oracle.AssignmentOf(gives(t, ws1s.Satisfiable)(res, err).Model)
			if i := slices.IndexFunc(parts, func(l *oracle.Language) bool { return !l.Holds(found) }); i >= 0 {
				t.Fatalf("%s: %v is not a model of conjunct %d", s.name, res.Model, i)
			}
		}
		hidden := ws1s.Exists(all[:len(all)/2], whole)
		if holds, err := ws1s.Eval(ctx, hidden, modelOf(planted), ws1s.WithStepLimit(1<<20)); !holds && !errors.Is(err, ws1s.ErrStepLimit) {
			t.Fatalf("under a quantifier, %v is not a model (error %v)", modelOf(planted), err)
		}
	})
	if answered < asked/3 {
		t.Errorf("only %d of %d questions were answered", answered, asked)
	}
}
