package core_test

import (
	"testing"

	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/ws1s"
)

var (
	and, or, not, iff = ws1s.And, ws1s.Or, ws1s.Not, ws1s.Iff
	exists, forAll    = ws1s.Exists, ws1s.ForAll
	less, eq, in      = ws1s.Less, ws1s.Eq, ws1s.In
	plus, num         = ws1s.Plus, ws1s.Const
)

func subset(s, r ws1s.Set) ws1s.Formula { return forAll(z, or(not(in(z, s)), in(z, r))) }
func same(s, r ws1s.Set) ws1s.Formula   { return forAll(z, iff(in(z, s), in(z, r))) }

// holdsOf says that s is the z of which f holds.
func holdsOf(s ws1s.Set, f ws1s.Formula) ws1s.Formula { return forAll(z, iff(in(z, s), f)) }

// shifted says that r is s moved down by one, apart from its 0.
func shifted(s, r ws1s.Set) ws1s.Formula { return forAll(z, iff(in(plus(z, 1), s), in(z, r))) }

// among returns n distinct conjuncts that no rewrite merges.
func among(n int) (fs []ws1s.Formula) {
	for i := range n {
		fs = append(fs, or(not(eq(x, num(i))), b))
	}
	return fs
}

// Each formula is one that a rewrite would get wrong without the condition named.
var sideConditions = map[core.Rewrite]map[string]ws1s.Formula{
	core.Repeats: {
		"a clash in a short list":    and(a, in(x, S), not(a)),
		"a clash as it gets long":    and(a, and(among(15)...), not(a)),
		"a clash in a long list":     and(append(among(20), a, not(a))...),
		"a clash with an early one":  and(append(append([]ws1s.Formula{a}, among(20)...), not(a))...),
		"a clash between nested":     exists(a, and(and(append(among(20), iff(a, c))...), and(in(y, S), not(iff(a, c))))),
		"the arguments are the same": and(in(x, S), not(in(y, S)), not(in(x, T))),
		"the signs of one side":      and(iff(not(a), a), iff(b, b)),
	},
	core.Intervals: {
		"the same pair":                and(less(x, y), less(x, z), less(x, num(3)), not(eq(plus(x, 1), y))),
		"a pair seen from both sides":  and(less(x, plus(y, 3)), less(y, x), not(eq(plus(y, 1), x))),
		"a difference may be negative": and(less(x, plus(y, 1)), less(x, plus(y, 2)), less(y, plus(z, 1)), less(y, plus(z, 2))),
		"a gap between holes":          not(or(eq(x, num(2)), eq(x, num(3)), eq(x, num(4)), eq(x, num(6)), eq(x, num(7)), eq(x, num(9)))),
		"holes outside the bounds":     and(less(num(3), x), less(x, num(7)), not(eq(x, num(1))), not(eq(x, num(9)))),
		"holes at the bounds":          and(less(num(1), x), less(x, num(7)), not(eq(x, num(2))), not(eq(x, num(6)))),
		"a hole at an equality":        and(eq(x, num(3)), not(eq(x, num(2))), less(x, num(3))),
	},
	core.AntiPrenexing: {
		"only a conjunct without the variable leaves": exists(x, and(in(x, S), not(in(x, T)), in(y, T))),
		"not out of a negated conjunction":            exists(x, and(in(x, S), not(and(in(x, T), a)))),
	},
	core.Distribution: {
		"every case gets the guards": exists(x, and(in(x, S), less(x, y), or(in(x, T), eq(x, num(2)), a))),
		"a group gets them too":      exists(x, and(less(x, y), or(in(x, S), in(plus(x, 1), S), in(x, T)))),
		"only into a disjunction":    exists(x, and(less(x, y), iff(in(x, S), in(x, T)))),
		"not for all":                forAll(x, or(not(in(x, S)), in(x, T))),
	},
	core.EarlyQuantification: {
		// The cluster of S takes in a conjunct on T, but another still mentions T.
		"a set is bound when it is used up": exists(ws1s.Vars{S, T, U}, and(
			shifted(S, T), in(num(2), S), iff(in(num(0), T), a), shifted(T, U), iff(in(num(0), U), b), iff(in(x, U), in(y, U)))),
		"a number is not projected like a set": exists(ws1s.Vars{S, T, x}, and(
			shifted(S, T), iff(in(x, S), a), iff(in(plus(x, 1), T), b), iff(in(num(0), T), in(num(0), S)))),
		"a free set stays free": exists(ws1s.Vars{S, T}, and(shifted(S, T), shifted(T, U), iff(in(num(2), S), a), not(in(num(1), T)))),
	},
	core.Commutation: {
		"the inner one is existential": exists(S, forAll(T, not(and(shifted(S, T), in(num(1), S), shifted(T, U))))),
		"the inner one binds again":    exists(S, and(b, exists(T, and(shifted(S, T), in(num(1), S), shifted(T, U), iff(in(x, T), a))))),
		"a number on the outside":      exists(x, and(b, exists(T, and(in(x, T), less(y, x), shifted(T, U), iff(in(num(0), T), a))))),
	},
	core.CareSets: {
		"a guard also stays outside": exists(S, and(forAll(z, not(and(in(z, T), in(plus(z, 1), T)))), shifted(S, T), in(num(1), S))),
	},
	core.Equalities: {
		"both sides speak of one position": exists(S, and(forAll(z, iff(in(z, S), in(y, T))), not(same(S, T)))),
		"the position is the bound one":    exists(S, and(forAll(a, iff(in(y, S), in(y, T))), not(same(S, T)))),
		"neither side has an offset":       exists(S, and(shifted(S, T), iff(in(x, S), a))),
		"nor the other":                    exists(T, and(shifted(S, T), iff(in(x, T), a))),
		"the sides are equivalent":         exists(S, and(forAll(z, not(iff(in(z, S), in(z, T)))), iff(in(x, S), a))),
		"an empty set has no offset":       exists(S, and(forAll(z, not(in(plus(z, 1), S))), in(x, S))),
		"an empty set is for all":          exists(S, and(exists(z, in(z, S)), iff(in(x, S), a))),
		"an inclusion is no equality":      exists(S, and(subset(S, T), iff(in(x, S), a))),
		"a constant set":                   exists(S, and(holdsOf(S, or(eq(z, num(0)), eq(z, num(2)))), iff(in(x, S), in(plus(y, 1), S)), iff(in(num(2), S), a))),
		"its prefix ends at a gap":         exists(S, and(holdsOf(S, or(less(z, num(2)), eq(z, num(3)))), iff(upTo(x, S), a))),
		"two constant sets differ":         iff(exists(S, and(holdsOf(S, eq(z, num(1))), iff(in(x, S), a))), exists(S, and(holdsOf(S, eq(z, num(2))), iff(in(x, S), a)))),
		"a constant set is finite":         exists(S, and(holdsOf(S, less(num(1), z)), iff(in(x, S), a))),
		"its elements are constants":       exists(S, and(holdsOf(S, less(z, y)), iff(in(x, S), a))),
		"they do not depend on it":         exists(S, and(holdsOf(S, and(less(z, num(2)), in(plus(z, 1), S))), iff(in(x, S), a))),
		"nor on one of its members":        exists(S, and(holdsOf(S, in(num(1), S)), iff(in(x, S), a))),
		"a constant set has no offset":     exists(S, and(forAll(z, iff(in(plus(z, 1), S), eq(z, num(1)))), iff(in(x, S), a))),
		"only a bound variable":            exists(x, and(eq(y, num(2)), eq(plus(x, 1), z), in(x, S))),
		"no negative offset":               exists(x, and(eq(plus(x, 2), y), in(x, S))),
		"no disequality":                   exists(x, and(not(eq(x, y)), in(x, S))),
		"a bound above 0 is no value":      exists(x, and(less(x, num(2)), in(x, S))),
		"a Boolean is not in its value":    exists(a, and(iff(a, or(not(a), b)), iff(a, c))),
		"a negated equivalence":            exists(a, and(not(iff(a, in(x, S))), iff(a, and(b, c)))),
		"a value has no defined variable":  exists(ws1s.Vars{x, y}, and(eq(x, num(2)), eq(plus(x, 1), y), in(y, S))),
		"a variable in a value stays":      exists(ws1s.Vars{x, y}, and(eq(plus(x, 1), y), eq(x, num(2)), in(y, S))),
		"one value for a variable":         exists(x, and(eq(x, y), eq(x, z), in(x, S))),
	},
	core.Monotonicity: {
		"a set that helps is not empty":      exists(S, or(and(in(x, S), a), and(in(y, S), b))),
		"a number that helps is not 0":       exists(x, and(less(y, x), or(less(z, x), a))),
		"a membership goes both ways":        exists(x, in(x, S)),
		"an equivalence goes both ways":      exists(a, and(iff(or(a, b), c), or(a, in(x, S)))),
		"an equality goes both ways":         exists(x, or(eq(x, num(2)), a)),
		"a negation turns the way":           exists(x, and(not(less(x, y)), not(upTo(x, S)), or(a, not(less(x, z))))),
		"a prefix is harder with more in it": exists(ws1s.Vars{x, S}, and(upTo(x, T), not(upTo(y, S)))),
	},
	core.Bounds: {
		"a number is not negative":   exists(x, and(less(y, plus(x, 3)), less(x, z), not(less(x, y)))),
		"even below a weak bound":    exists(x, and(less(y, plus(x, 2)), less(x, z))),
		"the tightest bound counts":  exists(x, and(and(less(y, x), less(plus(x, 2), z)), and(less(plus(y, 2), x), less(x, z)))),
		"an equality is not a bound": exists(x, and(less(y, x), not(eq(x, z)), less(x, num(3)))),
	},
	core.TestPoints: {
		"a point is not negative":       forAll(x, or(not(eq(plus(x, 2), y)), eq(x, z))),
		"0 is a point":                  forAll(x, or(eq(x, y), less(z, x))),
		"so is the limit":               forAll(x, iff(a, and(not(less(x, y)), not(less(x, z)), less(num(2), x), less(num(1), x)))),
		"both ways under ⇔":             forAll(x, iff(less(x, y), less(x, z))),
		"a number in a membership":      forAll(x, or(eq(x, y), not(in(x, S)))),
		"one compared with a bound one": forAll(x, or(less(y, x), exists(z, and(less(x, z), in(z, S))))),
		"one under a bound set":         forAll(x, exists(S, and(iff(less(x, y), in(num(0), S)), iff(less(x, z), in(num(1), S)), subset(S, T)))),
		"only a conjunct forces it":     forAll(x, and(not(eq(plus(x, 1), y)), not(eq(plus(x, 2), z)))),
	},
	core.Limit: {
		"a large number is in no set":   exists(x, and(less(y, x), in(x, S))),
		"nor below another":             exists(x, and(less(x, y), not(in(x, S)))),
		"a bound number may outrun it":  exists(x, and(not(in(x, S)), less(y, x), not(exists(z, and(less(x, z), not(in(z, T))))))),
		"a part without it is unknown":  exists(x, and(not(in(x, S)), less(y, x), or(in(x, T), not(a)))),
		"an equivalence of two failing": exists(x, not(iff(in(x, S), in(x, T)))),
	},
}

func TestSideConditions(t *testing.T) {
	t.Parallel()
	for rewrite, formulas := range sideConditions {
		for condition, f := range formulas {
			t.Run(rewrite.String()+"/"+condition, func(t *testing.T) {
				// Alone, the rewrite meets the formula as it is written.
				alone := core.AllRewrites &^ (rewrite | core.AntiPrenexing)
				for _, disabled := range []core.Rewrite{0, alone} {
					tr := newTranslator(disabled)
					checkSame(mustFit{t}, tr.lift(tr.EliminateCompared(tr.lower(f))), f)
				}
			})
		}
	}
}

// mustFit fails a test that the oracle would skip.
type mustFit struct{ *testing.T }

func (t mustFit) Skip(args ...any) { t.Fatal(args...) }

// A call on a term substitutes it in each atom, which has to stay of its kind.
func TestSubstitutionKeepsEveryAtom(t *testing.T) {
	t.Parallel()
	for _, body := range []ws1s.Formula{
		in(num(2), S), in(plus(x, 1), S), upTo(num(2), S), upTo(plus(x, 1), S),
		less(x, num(3)), eq(x, num(3)), less(plus(x, 1), y), eq(plus(x, 1), y),
	} {
		p := ws1s.Define("p", ws1s.Vars{x, S}, iff(body, in(x, S)))
		for _, number := range []ws1s.Nat{num(0), num(4), plus(z, 2), y} {
			f, tr := p.Call(number, T), newTranslator(0)
			checkSame(mustFit{t}, tr.lift(tr.lower(f)), f)
		}
	}
}
