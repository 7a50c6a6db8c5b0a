package core_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

func TestBuilderSurvivesStops(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 150, func(t *rapid.T) {
		g := generator{T: t}
		f := g.formula(6)
		tr := newTranslator(0)
		var lowered core.Formula
		for steps := int64(1); !tr.budget.Try(steps, func() { lowered = tr.EliminateCompared(tr.lower(f)) }); {
			steps += 1 + steps/8
		}
		checkSame(t, tr.lift(lowered), f)
	})
}

// A reader is a relation that reads the tracks of its bits.
type reader uint

func (r reader) Reads(track int) bool { return r>>track&1 == 1 }

func TestRelations(t *testing.T) {
	t.Parallel()
	tr := newTranslator(0)
	s, r, empty := tr.name(S), tr.name(T), core.NoVar
	const all = reader(7)
	setsOf := func(f core.Formula) (sets []core.Var) {
		for _, v := range f.OnTrack {
			if v != empty {
				v = f.Args[v.Index()]
			}
			sets = append(sets, v)
		}
		return sets
	}
	srs := tr.Related(all, []core.Var{s, r, s})
	for name, test := range map[string]struct {
		f    core.Formula
		want []core.Var
	}{
		"a repeated set":   {srs, []core.Var{s, r, s}},
		"another pattern":  {tr.Related(all, []core.Var{s, r, r}), []core.Var{s, r, r}},
		"an unread track":  {tr.Related(reader(5), []core.Var{s, r, s}), []core.Var{s, empty, s}},
		"sets made equal":  {tr.Substitute(srs, []core.Value{core.Same(r), core.Same(r)}), []core.Var{r, r, r}},
		"a set made empty": {tr.Substitute(srs, []core.Value{core.Same(empty), core.Same(s)}), []core.Var{empty, s, empty}},
	} {
		if got := setsOf(test.f); !slices.Equal(got, test.want) {
			t.Errorf("%s: got %v on the tracks, want %v", name, got, test.want)
		}
	}
	if other := tr.Related(reader(15), []core.Var{s, r, s}); other.Relation != reader(15) {
		t.Error("two relations share a shape")
	}
	if renamed := tr.Related(all, []core.Var{r, s, r}); renamed.Shape != srs.Shape {
		t.Error("a renaming has a shape of its own")
	}
	if f := tr.And(tr.lower(holdsOf(S, eq(z, num(1)))), srs); tr.Exists([]core.Var{s}, f).Height == 0 {
		t.Error("a relation has lost a constant set")
	}
	for _, f := range []core.Formula{srs, srs.Not()} {
		if tr.Exists([]core.Var{s}, f).Op != core.Exists {
			t.Error("a relation is taken to be monotone")
		}
	}
}

// nestedCalls returns a predicate whose copies would double at each of n levels.
func nestedCalls(tr *translator, n int, args func(a, b core.Formula) [2][2]core.Formula) core.Formula {
	p, q := tr.lower(a), tr.lower(b)
	body := tr.And(p, q.Not())
	for range n {
		var calls []core.Formula
		for _, pair := range args(p, q) {
			values := core.Identity(body.Args)
			for i, v := range body.Args {
				if j := slices.Index([]core.Var{p.Args[0], q.Args[0]}, v); j >= 0 {
					values[i] = core.Truth(pair[j])
				}
			}
			calls = append(calls, tr.Apply(body, values))
		}
		body = tr.Iff(calls[0], calls[1].Not())
	}
	return body
}

// truth evaluates a formula over Booleans, once for each shape and values.
type truth map[shapeAt]bool

type shapeAt struct {
	*core.Shape
	values uint // a bit for each parameter
}

func (known truth) of(f core.Formula, outer uint) bool {
	key := shapeAt{Shape: f.Shape}
	for i, v := range f.Args {
		key.values |= outer >> v.Index() & 1 << i
	}
	holds, ok := known[key]
	switch {
	case ok:
	case f.Op == core.Bool:
		holds = key.values == 1
	case f.Op == core.Iff:
		holds = known.of(f.Kids[0], key.values) == known.of(f.Kids[1], key.values)
	case f.Op == core.Exists:
		holds = known.of(f.Kids[0], key.values) || known.of(f.Kids[0], key.values|1<<len(f.Args))
	default:
		holds = !slices.ContainsFunc(f.Kids, func(kid core.Formula) bool { return !known.of(kid, key.values) })
	}
	known[key] = holds
	return holds != f.Neg
}

func TestNestedCallsStayShared(t *testing.T) {
	t.Parallel()
	table := [2][2]bool{{false, false}, {true, false}} // by a and b
	bit := map[bool]int{true: 1}
	for n := 1; n <= 40; n++ {
		old := table
		for p := range 2 {
			for q := range 2 {
				table[p][q] = old[bit[p == q]][p|q] != old[1-q][p&(1-q)]
			}
		}
		if n%8 > 1 {
			continue
		}
		tr := newTranslator(0)
		tr.budget.LimitSteps(1 << 20)
		f := nestedCalls(tr, n, func(p, q core.Formula) [2][2]core.Formula {
			return [2][2]core.Formula{{tr.Iff(p, q), tr.Or(p, q)}, {q.Not(), tr.And(p, q.Not())}}
		})
		for p := range 2 {
			for q := range 2 {
				var values uint
				for i, v := range f.Args {
					values |= uint(map[ws1s.Var]int{a: p, b: q}[tr.vars[v]]) << i
				}
				if (truth{}).of(f.Local(), values) != table[p][q] {
					t.Errorf("%d levels are wrong at %d, %d", n, p, q)
				}
			}
		}
	}
}

// Names would bring a quantifier, and for positions an automaton of 2^n states.
func TestLargeBodiesAreCopied(t *testing.T) {
	t.Parallel()
	params := booleans(200)
	flat := or(equalVectors(params[1:], params)...)
	for name, body := range map[string]ws1s.Formula{"without": flat, "with": iff(flat, exists(y, in(y, T)))} {
		tr := newTranslator(0)
		f := tr.lower(body)
		values := core.Identity(f.Args)
		for i, v := range f.Args {
			switch {
			case v.Sort() != core.SortBool:
			case f.Height == 0:
				values[i] = core.Truth(tr.lower(and(booleans(2)...)))
			default:
				values[i] = core.Truth(tr.lower(in(x, ws1s.NewSet("S"))))
			}
		}
		if tr.Apply(f, values).Height != f.Height {
			t.Errorf("the arguments of a body %s a quantifier have names", name)
		}
	}
}
