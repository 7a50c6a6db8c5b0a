// Package backward searches a skeleton with the lazy procedure: it turns the
// skeleton into a language term, and takes letters off the end of its words
// until the empty word is left.
package backward

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/lazy"
	"github.com/selkie-solver/selkie/internal/search/skeleton"
)

// stride lets a small star finish at once: approximating it would save nothing.
const stride = 1 << 14

// Search returns a word that solves p, if there is one.
func Search(b *budget.Budget, p skeleton.Problem) (dfa.Word, bool) {
	return search(b, p, stride)
}

func search(b *budget.Budget, p skeleton.Problem, stride int64) (dfa.Word, bool) {
	defer b.Release(b.Held())
	b.Step(len(p.Kinds) / 64)
	store := lazy.New(b, lazy.Config{Kinds: p.Kinds, Bits: slices.Contains(p.Kinds, dfa.Bit), Stride: stride})
	t := translator{b: b, store: store, kinds: p.Kinds, exprs: map[*skeleton.Node]*lazy.Expr{}}

	// The search guesses the outermost bound tracks with the free ones, unless
	// that would count positions that only they need.
	root, tracks := p.Root, p.Free
	if !p.Shortest {
		root, tracks = t.block(root)
		tracks = append(tracks, p.Free...)
	}
	e := t.withNumbers(root, tracks)
	word, ok := store.Witness(e, store.Alphabet(), p.Shortest)
	if ok && p.Shortest && len(word) == 1 && len(word[0]) > 0 {
		// With its first letter apart, the empty word goes by the name of a zero letter.
		if _, empty := store.Witness(e, store.Cube(nil, nil), false); empty {
			return nil, true
		}
	}
	return restrict(b, word, p.Free), ok
}

// restrict clears all but the given tracks of word, and drops its padding.
func restrict(b *budget.Budget, word dfa.Word, tracks []int) dfa.Word {
	length := 0
	for i, letter := range word {
		b.Step(1 + len(letter))
		word[i] = slices.DeleteFunc(letter, func(track int) bool {
			_, keep := slices.BinarySearch(tracks, track)
			return !keep
		})
		if len(word[i]) > 0 {
			length = i + 1
		}
	}
	return word[:length]
}

// A translator turns the nodes of a skeleton into expressions, each once.
type translator struct {
	b     *budget.Budget
	store *lazy.Store
	kinds []dfa.Kind
	exprs map[*skeleton.Node]*lazy.Expr
}

// entryBytes is about what an entry of a map between pointers takes.
const entryBytes = 48

func (t *translator) expr(n *skeleton.Node) *lazy.Expr {
	if e, ok := t.exprs[n]; ok {
		return e
	}
	if !t.b.Enter() {
		return budget.OnNewStack(t.b, func() *lazy.Expr { return t.expr(n) })
	}
	defer t.b.Leave()
	e := t.translate(n)
	t.b.Alloc(entryBytes)
	t.exprs[n] = e
	return e
}

func (t *translator) translate(n *skeleton.Node) *lazy.Expr {
	s := t.store
	switch n.Op {
	case skeleton.Leaf:
		return s.Automaton(n.DFA)
	case skeleton.Not:
		return s.Complement(t.expr(n.Kids[0]))
	case skeleton.Iff:
		x, y := t.expr(n.Kids[0]), t.expr(n.Kids[1])
		return s.Union(s.Intersection(x, y), s.Intersection(s.Complement(x), s.Complement(y)))
	case skeleton.Exists:
		body, tracks := t.block(n)
		return s.Exists(t.withNumbers(body, tracks), tracks)
	}
	kids := budget.Make[*lazy.Expr](t.b, len(n.Kids))
	for i, kid := range n.Kids {
		kids[i] = t.expr(kid)
	}
	return s.Intersection(kids...)
}

// block returns what is below the run of quantifiers at n, and their tracks.
func (t *translator) block(n *skeleton.Node) (body *skeleton.Node, tracks []int) {
	for ; n.Op == skeleton.Exists; n = n.Kids[0] {
		t.b.Step(1)
		tracks = budget.Append(t.b, tracks, n.Track)
	}
	return n, tracks
}

// withNumbers returns the words of n that have a 1 for each number among tracks.
func (t *translator) withNumbers(n *skeleton.Node, tracks []int) *lazy.Expr {
	var conjuncts []*lazy.Expr
	for _, track := range tracks {
		if t.kinds[track] == dfa.Number {
			conjuncts = budget.Append(t.b, conjuncts, t.store.Present(track))
		}
	}
	return t.store.Intersection(append(conjuncts, t.expr(n))...)
}
