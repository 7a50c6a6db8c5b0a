package dfa_test

import (
	"context"
	"fmt"
	"slices"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// The tests compare the kernel with textbook constructions that list the
// alphabet. A letter is a number whose bit t is track t.
const (
	width   = 3
	letters = 1 << width
)

// A table is a DFA with state 0 initial.
type table []row

type row struct {
	next   [letters]int
	accept bool
}

func newBudget() *budget.Budget { return budget.New(context.Background(), 1<<29) }

// explore returns the reachable part of an automaton, in breadth-first order.
func explore[S comparable](start S, next func(S, int) S, accept func(S) bool) table {
	var a table
	states, number := []S{start}, map[S]int{start: 0}
	for i := 0; i < len(states); i++ {
		r := row{accept: accept(states[i])}
		for c := range letters {
			s := next(states[i], c)
			if _, ok := number[s]; !ok {
				number[s] = len(states)
				states = append(states, s)
			}
			r.next[c] = number[s]
		}
		a = append(a, r)
	}
	return a
}

// minimal is Moore's algorithm. Equal languages give equal tables.
func (a table) minimal() table {
	class := make([]int, len(a))
	for count := 0; ; {
		number, refined := map[row]int{}, make([]int, len(a))
		for q, r := range a {
			for c, next := range r.next {
				r.next[c] = class[next]
			}
			if _, ok := number[r]; !ok {
				number[r] = len(number)
			}
			refined[q] = number[r]
		}
		if class = refined; len(number) == count {
			break
		}
		count = len(number)
	}
	member := make([]row, len(a))
	for q, r := range a {
		member[class[q]] = r
	}
	return explore(class[0], func(k, c int) int { return class[member[k].next[c]] }, func(k int) bool { return member[k].accept })
}

func (a table) product(op dfa.Op, b table) table {
	bit := map[bool]int{true: 1}
	return explore([2]int{},
		func(s [2]int, c int) [2]int { return [2]int{a[s[0]].next[c], b[s[1]].next[c]} },
		func(s [2]int) bool { return op>>(2*bit[a[s[0]].accept]+bit[b[s[1]].accept])&1 == 1 })
}

// project guesses the tracks in mask, also during any number of added zero letters.
func (a table) project(mask int) table {
	step := func(set string, c int) string {
		next := make([]byte, len(a))
		for q := range a {
			for guess := range letters {
				if set[q] == 1 && guess&^mask == c&^mask {
					next[a[q].next[guess]] = 1
				}
			}
		}
		return string(next)
	}
	start := make([]byte, len(a))
	start[0] = 1
	return explore(string(start), step, func(set string) bool {
		for seen := map[string]bool{}; !seen[set]; set = step(set, 0) {
			seen[set] = true
			for q, r := range a {
				if set[q] == 1 && r.accept {
					return true
				}
			}
		}
		return false
	})
}

// stripped accepts a word if a accepts it without its trailing zero letters.
func (a table) stripped() table {
	type state struct{ now, lastNonzero int }
	return explore(state{}, func(s state, c int) state {
		if s.now = a[s.now].next[c]; c != 0 {
			s.lastNonzero = s.now
		}
		return s
	}, func(s state) bool { return a[s.lastNonzero].accept })
}

// reading hides from a the 1s of a track that kind does not read.
func (a table) reading(track int, kind dfa.Kind) table {
	type state struct {
		q    int
		done bool
	}
	return explore(state{}, func(s state, c int) state {
		if s.done {
			c &^= 1 << track
		}
		return state{a[s.q].next[c], s.done || kind == dfa.Bit || kind == dfa.Number && c>>track&1 == 1}
	}, func(s state) bool { return a[s.q].accept })
}

// distance returns the length of a shortest accepted word, or -1.
func (a table) distance() int {
	for n, layer := 0, []int{0}; n < len(a); n++ {
		var next []int
		for _, q := range layer {
			if a[q].accept {
				return n
			}
			next = append(next, a[q].next[:]...)
		}
		slices.Sort(next)
		layer = slices.Compact(next)
	}
	return -1
}

func (a table) accepts(w dfa.Word) bool {
	q := 0
	for _, letter := range w {
		c := 0
		for _, t := range letter {
			c |= 1 << t
		}
		q = a[q].next[c]
	}
	return a[q].accept
}

// dfa returns a with full trees for diagrams, which are as unreduced as can be.
func (a table) dfa() *dfa.DFA {
	var nodes []dd.Node
	var tree func(r row, level, c int) dd.Ref
	tree = func(r row, level, c int) dd.Ref {
		if level == width {
			return dd.Leaf(int32(r.next[c]))
		}
		n := dd.Node{Level: int32(level), Lo: tree(r, level+1, c), Hi: tree(r, level+1, c|1<<level)}
		nodes = append(nodes, n)
		return dd.Ref(len(nodes) - 1)
	}
	var roots []dd.Ref
	var accept []bool
	for _, r := range a {
		roots, accept = append(roots, tree(r, 0, 0)), append(accept, r.accept)
	}
	return dfa.New([]int{0, 1, 2}, nodes, roots, accept)
}

func letterOf(c int) (letter dfa.Letter) {
	for t := range width {
		if c>>t&1 == 1 {
			letter = append(letter, t)
		}
	}
	return letter
}

func tableOf(a *dfa.DFA) table {
	return explore(0, func(q int32, c int) int32 { return a.Next(q, letterOf(c)) }, a.Accepting)
}

// tables draws automata of up to n states, with sinks and unread tracks as real ones have.
func tables(n int) *rapid.Generator[table] {
	return rapid.Custom(func(t *rapid.T) table {
		a := make(table, rapid.IntRange(1, n).Draw(t, "states"))
		read := letters - 1 - rapid.IntRange(0, letters-1).Draw(t, "unread")
		for q := range a {
			a[q].accept = rapid.Bool().Draw(t, "accept")
			sink := q > 0 && rapid.IntRange(0, 5).Draw(t, "sink") == 5
			for c := range letters {
				switch {
				case sink:
					a[q].next[c] = q
				case c&read != c:
					a[q].next[c] = a[q].next[c&read]
				default:
					a[q].next[c] = (q + rapid.IntRange(0, len(a)-1).Draw(t, "next") + 1) % len(a)
				}
			}
		}
		return a
	})
}

// operand returns a as it is or minimised, since operations take both.
func operand(t *rapid.T, a table) *dfa.DFA {
	if rapid.Bool().Draw(t, "raw") {
		return a.dfa()
	}
	return dfa.Minimize(newBudget(), a.dfa())
}

// sameLanguage returns an error unless got accepts the words of want.
func sameLanguage(got *dfa.DFA, want table) error {
	if n := tableOf(got).product(dfa.Xor, want).distance(); n >= 0 {
		return fmt.Errorf("the languages differ on a word of %d letters", n)
	}
	return nil
}

// canonical returns an error unless got is the canonical automaton of want.
func canonical(got *dfa.DFA, want table) error {
	want = want.minimal()
	if err := sameLanguage(got, want); err != nil {
		return err
	}
	if got.States() != len(want) {
		return fmt.Errorf("%d states, want %d", got.States(), len(want))
	}
	nodes, levels := map[dd.Node]bool{}, map[int32]bool{}
	for i, n := range got.Nodes() {
		below := min(dd.Top(got.Nodes(), n.Lo).Level, dd.Top(got.Nodes(), n.Hi).Level)
		if nodes[n] || n.Lo == n.Hi || n.Level >= below || int(max(n.Lo, n.Hi)) >= i {
			return fmt.Errorf("node %d, %v, is not reduced and in order", i, n)
		}
		nodes[n], levels[n.Level] = true, true
	}
	if len(levels) != len(got.Tracks()) {
		return fmt.Errorf("%d of the tracks %v are read", len(levels), got.Tracks())
	}
	if !dfa.Same(got, dfa.Minimize(newBudget(), want.dfa())) {
		return fmt.Errorf("another automaton of the language minimises to another form")
	}
	return nil
}

func require(t rapid.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
