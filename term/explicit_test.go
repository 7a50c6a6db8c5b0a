package term_test

import (
	"fmt"
	"slices"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/term"
)

// The properties compare random terms with the automata that package automata
// builds for them.
const (
	width   = 3
	letters = 1 << width
)

// letter returns the letter whose track t is bit t of n.
func letter(n int) (l automata.Letter) {
	for track := range width {
		if n>>track&1 == 1 {
			l = append(l, track)
		}
	}
	return l
}

func edge(n, to int) automata.Edge {
	return automata.Edge{Ones: letter(n), Zeros: letter(^n), To: to}
}

// A pair is a term and its automaton.
type pair struct {
	term.Term
	explicit *automata.DFA
}

// A generator draws terms, which share sub-terms and automata.
type generator struct {
	*rapid.T
	store   *term.Store
	numbers int // a bit for each track that is one
	drawn   []pair
}

// newGenerator returns a generator whose store has numbers half of the time.
func newGenerator(t *rapid.T) *generator {
	g := &generator{T: t}
	g.numbers = g.upTo(1) * g.upTo(letters-1)
	g.store = term.NewStore(letter(g.numbers)...)
	return g
}

func (g *generator) upTo(n int) int { return rapid.IntRange(0, n).Draw(g.T, "n") }

func (g *generator) ok(err error) {
	g.Helper()
	if err != nil {
		g.Fatal(err)
	}
}

func (g *generator) dfa(a *automata.DFA, err error) *automata.DFA {
	g.ok(err)
	if a.States() > 200 {
		g.Skip("too large")
	}
	return a
}

// automaton draws a DFA, which need not be minimal or closed under padding.
func (g *generator) automaton() *automata.DFA {
	states, reads := make([]automata.State, 2+g.upTo(3)), letters-1-g.upTo(letters-1)
	accepting := 1 + g.upTo(1<<len(states)-3)
	for q := range states {
		states[q].Accepting = accepting>>(len(states)-1-q)&1 == 1
		next := make([]int, letters)
		for n := range next {
			next[n] = next[n&reads]
			if n == n&reads {
				next[n] = (q + 1 + g.upTo(len(states)-1) + n) % len(states)
			}
			states[q].Edges = append(states[q].Edges, edge(n, next[n]))
		}
	}
	return g.dfa(automata.New(g.Context(), states))
}

// word draws a word with one 1 for each number.
func (g *generator) word() (w automata.Word) {
	var bits []int
	for range g.upTo(5) {
		bits = append(bits, g.upTo(letters-1)&^g.numbers)
	}
	for _, number := range letter(g.numbers) {
		at := g.upTo(len(bits))
		if at == len(bits) {
			bits = append(bits, 0)
		}
		bits[at] |= 1 << number
	}
	for _, n := range bits {
		w = append(w, letter(n))
	}
	return w
}

// wellFormed returns the words of a that have exactly one 1 for each number among tracks.
func (g *generator) wellFormed(a *automata.DFA, tracks ...int) *automata.DFA {
	for _, track := range tracks {
		if g.numbers>>track&1 == 1 {
			a = g.dfa(automata.Intersect(g.Context(), a, g.dfa(automata.Singleton(g.Context(), track))))
		}
	}
	return a
}

func (g *generator) letters() (sets []term.Letters) {
	for range 1 + g.upTo(4)/4 {
		sets = append(sets, term.Letters{Ones: letter(g.upTo(letters-1) &^ g.numbers), Any: letter(g.upTo(letters-1) &^ g.numbers)})
	}
	return sets
}

// term draws a term of about the given size.
func (g *generator) term(size int) pair {
	p := g.compose(size)
	g.drawn = append(g.drawn, p)
	return p
}

func (g *generator) compose(size int) pair {
	s, ctx := g.store, g.Context()
	if size <= 0 {
		if len(g.drawn) > 0 && g.upTo(2) == 2 {
			return g.drawn[g.upTo(len(g.drawn)-1)]
		}
		a := g.automaton()
		return pair{s.Automaton(a), a}
	}
	op := rapid.SampledFrom([]string{"∩", "∃", "¬", "∪", "*", "−", "π", "set", "∩", "¬"}).Draw(g.T, "operator")
	if op == "∩" || op == "∪" || op == "set" {
		x, y := g.term(size/2), g.term((size-1)/2)
		switch op {
		case "∩":
			return pair{s.Intersect(x.Term, y.Term), g.dfa(automata.Intersect(ctx, x.explicit, y.explicit))}
		case "∪":
			return pair{s.Union(x.Term, y.Term), g.dfa(automata.Union(ctx, x.explicit, y.explicit))}
		}
		return pair{s.Set(x.Term, y.Term), g.dfa(automata.Union(ctx, x.explicit, y.explicit))}
	}
	x := g.term(size - 1)
	switch op {
	case "¬":
		return pair{s.Complement(x.Term), g.dfa(automata.Complement(ctx, x.explicit))}
	case "∃":
		tracks := letter(1 + g.upTo(letters-2))
		return pair{s.Exists(x.Term, tracks...), g.dfa(automata.Project(ctx, g.wellFormed(x.explicit, tracks...), tracks...))}
	case "π":
		mask := 1 + g.upTo(letters-2)
		return pair{s.Project(x.Term, letter(mask)...), g.project(g.wellFormed(x.explicit, letter(mask)...), mask)}
	case "−":
		by := g.letters()
		return pair{s.Quotient(x.Term, by...), g.quotient(x.explicit, by, false)}
	}
	by := g.letters()
	return pair{s.Star(x.Term, by...), g.quotient(x.explicit, by, true)}
}

func (g *generator) next(a *automata.DFA, q, n int) int {
	next, err := a.Next(q, letter(n))
	g.ok(err)
	return next
}

// project is the subset construction, with the tracks in mask guessed.
func (g *generator) project(a *automata.DFA, mask int) *automata.DFA {
	sets, number := [][]int{{0}}, map[string]int{"[0]": 0}
	var states []automata.State
	for i := 0; i < len(sets); i++ {
		if i > 200 {
			g.Skip("too large")
		}
		state := automata.State{Accepting: slices.ContainsFunc(sets[i], a.Accepting)}
		for n := range letters {
			var set []int
			for guess := range letters {
				for _, q := range sets[i] {
					if guess&^mask == n&^mask {
						set = append(set, g.next(a, q, guess))
					}
				}
			}
			slices.Sort(set)
			set = slices.Compact(set)
			key := fmt.Sprint(set)
			if _, ok := number[key]; !ok {
				number[key], sets = len(sets), append(sets, set)
			}
			state.Edges = append(state.Edges, edge(n, number[key]))
		}
		states = append(states, state)
	}
	return g.dfa(automata.Minimize(g.Context(), g.dfa(automata.New(g.Context(), states))))
}

// quotient moves the accepting states of a back by one letter, or by any number.
func (g *generator) quotient(a *automata.DFA, by []term.Letters, star bool) *automata.DFA {
	var accepting []int
	states := make([]automata.State, a.States())
	for q := range states {
		if a.Accepting(q) {
			accepting = append(accepting, q)
		}
		states[q].Accepting = star && a.Accepting(q)
		for n := range letters {
			states[q].Edges = append(states[q].Edges, edge(n, g.next(a, q, n)))
		}
	}
	for len(accepting) > 0 {
		var found []int
		for _, l := range by {
			before, err := a.Predecessors(g.Context(), accepting, l.Ones, l.Any...)
			g.ok(err)
			for _, q := range before {
				if !states[q].Accepting && star {
					found = append(found, q)
				}
				states[q].Accepting = true
			}
		}
		accepting = found
	}
	return g.dfa(automata.New(g.Context(), states))
}

func (g *generator) accepts(a *automata.DFA, w automata.Word) bool {
	ok, err := a.Accepts(g.Context(), w)
	g.ok(err)
	return ok
}
