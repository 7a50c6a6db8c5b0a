package term_test

import (
	"context"
	"errors"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/term"
)

// forTerms checks a property of random terms. Each case does without a random
// technique, or without none, and finds its term unfolded some of the way.
func forTerms(t *testing.T, cases int, property func(context.Context, *generator, pair)) {
	oracle.Check(t, cases, func(t *rapid.T) {
		g := newGenerator(t)
		if g.upTo(1) == 1 {
			g.store.DoWithout(1 << g.upTo(6)) // not Numbers: a random automaton would see a second 1
		}
		p := g.term(3 + g.upTo(7))
		t.Log(p.Term)
		ctx := t.Context()
		for range g.upTo(3) {
			g.ok(g.drawn[g.upTo(len(g.drawn)-1)].Unfold(ctx))
		}
		property(ctx, g, p)
	})
}

func TestMembershipIsExact(t *testing.T) {
	t.Parallel()
	forTerms(t, 400, func(ctx context.Context, g *generator, _ pair) {
		for i := range g.drawn {
			p := g.drawn[len(g.drawn)-1-i]
			words := []automata.Word{g.word(), g.word()}
			if len(p.FreeNumbers()) == 0 {
				words = append(words, nil)
			}
			for _, w := range words {
				got, err := p.Accepts(ctx, w)
				if want := g.accepts(p.explicit, w); err != nil || got != want {
					g.Fatalf("%v accepts %v: got %t, %v, want %t", p.Term, w, got, err, want)
				}
			}
		}
	})
}

// checkWitness checks the result of a search against the automaton a.
func (g *generator) checkWitness(a *automata.DFA, w automata.Word, found, shortest bool) {
	g.Helper()
	least, exists, err := a.Shortest(g.Context())
	g.ok(err)
	switch {
	case found != exists:
		g.Fatalf("found %t (%v), want %t (%v)", found, w, exists, least)
	case found && !g.accepts(a, w):
		g.Fatalf("the witness %v is not in the language", w)
	case shortest && len(w) != len(least):
		g.Fatalf("the witness %v is not as short as %v", w, least)
	}
}

func TestWitnessIsAccepted(t *testing.T) {
	t.Parallel()
	forTerms(t, 400, func(ctx context.Context, g *generator, p pair) {
		w, found, err := p.Witness(ctx)
		g.ok(err)
		g.checkWitness(g.wellFormed(p.explicit, p.FreeNumbers()...), w, found, false)
	})
}

func TestShortestIsShortest(t *testing.T) {
	t.Parallel()
	forTerms(t, 400, func(ctx context.Context, g *generator, p pair) {
		// Ruling out the short words makes the search work for its answer.
		states := make([]automata.State, 1+g.upTo(4))
		for q := range states {
			states[q].Edges = []automata.Edge{{To: min(q+1, len(states)-1)}}
		}
		states[len(states)-1].Accepting = true
		long := g.dfa(automata.New(ctx, states))
		w, found, err := g.store.Intersect(p.Term, g.store.Automaton(long)).Shortest(ctx)
		g.ok(err)
		g.checkWitness(g.dfa(automata.Intersect(ctx, g.wellFormed(p.explicit, p.FreeNumbers()...), long)), w, found, true)
	})
}

// checkIncluded checks that no word of x is outside y.
func (g *generator) checkIncluded(ctx context.Context, x, y term.Term) {
	g.Helper()
	b := budget.Of(ctx)
	b.LimitSteps(1 << 16)
	g.store.PayFrom(b)
	defer g.store.PayFrom(nil)
	w, found, err := g.store.Intersect(x, g.store.Complement(y)).Witness(ctx)
	if errors.Is(err, budget.ErrSteps) {
		g.Skip("too large") // a random automaton can have exponentially many quotients
	}
	if found || err != nil {
		g.Fatalf("%v is in %v but not in %v (error %v)", w, x, y, err)
	}
}

func TestQuotientsKeepTheirMeaning(t *testing.T) {
	t.Parallel()
	forTerms(t, 300, func(ctx context.Context, g *generator, p pair) {
		by := g.letters()
		for star, quotient := range []term.Term{g.store.Quotient(p.Term, by...), g.store.Star(p.Term, by...)} {
			want := g.store.Automaton(g.quotient(p.explicit, by, star == 1))
			g.checkIncluded(ctx, quotient, want)
			g.checkIncluded(ctx, want, quotient)
		}
	})
}

func TestSubsumptionImpliesInclusion(t *testing.T) {
	t.Parallel()
	subsumed := 0
	forTerms(t, 200, func(ctx context.Context, g *generator, p pair) {
		for star := range 2 { // relatives of p are the likeliest to compare
			by := g.letters()
			build := []func(term.Term, ...term.Letters) term.Term{g.store.Quotient, g.store.Star}[star]
			g.drawn = append(g.drawn, pair{build(p.Term, by...), g.quotient(p.explicit, by, star == 1)})
		}
		for _, x := range g.drawn {
			for _, y := range g.drawn {
				holds, err := y.Subsumes(ctx, x.Term)
				g.ok(err)
				if x.Term == y.Term && !holds {
					g.Fatalf("%v does not subsume itself", x.Term)
				}
				if x.Term == y.Term || !holds {
					continue
				}
				subsumed++
				if ok, w, err := automata.Included(ctx, g.wellFormed(x.explicit, append(x.FreeNumbers(), y.FreeNumbers()...)...), y.explicit); !ok {
					g.Fatalf("%v subsumes %v, but lacks %v (error %v)", y.Term, x.Term, w, err)
				}
			}
		}
	})
	if subsumed == 0 {
		t.Error("no term subsumed another")
	}
}

// Every sub-term is checked after every unfolding, also those below complements.
func TestApproximationIsIncluded(t *testing.T) {
	t.Parallel()
	forTerms(t, 300, func(ctx context.Context, g *generator, p pair) {
		for range 8 {
			for _, sub := range g.drawn {
				g.checkIncluded(ctx, sub.Approximation(), g.store.Automaton(sub.explicit))
				if sub.Unfolded() {
					g.checkIncluded(ctx, g.store.Automaton(sub.explicit), sub.Approximation())
				}
			}
			if p.Unfolded() {
				return
			}
			g.ok(p.Unfold(ctx))
		}
	})
}

// A question is stopped again and again, a little later each time, and the same
// store must give the right answer in the end.
func TestStoreSurvivesStops(t *testing.T) {
	t.Parallel()
	forTerms(t, 200, func(ctx context.Context, g *generator, p pair) {
		retry := func(question func(context.Context) error) {
			for steps := int64(1); ; steps += 1 + steps/8 {
				b := budget.Of(ctx)
				b.LimitSteps(steps)
				g.store.PayFrom(b)
				err := question(ctx)
				g.store.PayFrom(nil)
				if b.Held() != 0 {
					g.Fatalf("%d bytes are still held", b.Held())
				}
				if !errors.Is(err, budget.ErrSteps) {
					g.ok(err)
					return
				}
			}
		}
		w := g.word()
		retry(func(ctx context.Context) error {
			got, err := p.Accepts(ctx, w)
			if err == nil && got != g.accepts(p.explicit, w) {
				g.Fatalf("accepts %v: got %t", w, got)
			}
			return err
		})
		retry(func(ctx context.Context) error {
			w, found, err := p.Shortest(ctx)
			if err == nil {
				g.checkWitness(g.wellFormed(p.explicit, p.FreeNumbers()...), w, found, true)
			}
			return err
		})
		g.checkIncluded(ctx, g.store.Automaton(p.explicit), p.Term)
		g.checkIncluded(ctx, p.Term, g.store.Automaton(p.explicit))
	})
}

// A star that starts from a weak approximation of its operand is overtaken by a
// better one, also where a stop has left it in the middle of a member.
func TestStarOverUnfinishedStar(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 1000, func(t *rapid.T) {
		g, ctx := newGenerator(t), t.Context()
		star := func(p pair) pair {
			by := g.letters()
			return pair{g.store.Star(p.Term, by...), g.quotient(p.explicit, by, true)}
		}
		x, y := star(g.term(0)), g.term(0)
		p := star(pair{g.store.Intersect(x.Term, y.Term), g.dfa(automata.Intersect(ctx, x.explicit, y.explicit))})
		for i := 0; i < 100 && !p.Unfolded(); i++ {
			b := budget.Of(ctx)
			b.LimitSteps(int64(20 + 7*i))
			g.store.PayFrom(b)
			if err := p.Unfold(ctx); !errors.Is(err, budget.ErrSteps) {
				g.ok(err)
			}
		}
		g.checkIncluded(ctx, g.store.Automaton(p.explicit), p.Term)
	})
}
