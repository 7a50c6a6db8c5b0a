package buckets

// With its later variables fixed, the automaton of a bucket is nondeterministic in
// its own tracks. A pass from the left finds the states that each position can
// have, and one from the right picks a run. The fixed tracks are mostly constant,
// so the same sets of states recur, and a position mostly costs two look-ups.
//
// Take "y = x + 1" with y fixed to 1000. In the state "idle" x has had no 1, and in
// "due" it has just had it:
//
//	positions   y   states before       the run that is picked
//	0           0   {idle}              idle → idle
//	1 to 999    0   {idle, due}         idle → idle, and at 999, by x = 1, idle → due
//	1000        1   {idle, due}         due → yes
//
// The middle row repeats one move, which is stored once. The rejecting sink is left out.

import (
	"cmp"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/search"
)

type completer struct {
	b     *budget.Budget
	a     *dfa.DFA
	isOwn []bool // by level

	letters dd.Lists[int32] // the fixed levels that are 1
	sets    dd.Lists[int32] // of states
	moveOf  dd.Memo[int32, int32]
	moves   []move

	visited []int32 // by diagram + states: 1 + the last move that met it
	ones    []int   // scratch: the own tracks that are 1 on the way down
}

// A move is what a letter does to a set of states.
type move struct {
	next int32
	ways []way // for each state of next, in its order
}

// A way leads to a state from one of the previous set, with 1s on some own tracks.
type way struct {
	state int32
	from  int // an index in the previous set
	ones  []int
}

// A stretch is a move that is made at several positions in a row.
type stretch struct {
	move  int32
	count int64
}

// complete gives the variables on the tracks own values in model, so that a accepts
// it. There must be such values.
func complete(b *budget.Budget, a *dfa.DFA, own []int, kinds []dfa.Kind, model []search.Value) {
	mark := b.Held()
	for _, track := range own {
		if kinds[track] == dfa.Number {
			a = dfa.Product(b, dfa.And, a, dfa.Present(b, track))
		}
	}
	c := completer{b: b, a: a, visited: budget.Make[int32](b, a.States()+len(a.Nodes()))}
	fixed := make([]search.Runs, len(a.Tracks()))
	for level, track := range a.Tracks() {
		c.isOwn = append(c.isOwn, slices.Contains(own, track))
		if !c.isOwn[level] {
			fixed[level] = onesOf(model[track], kinds[track])
		}
	}
	path, end := c.forward(fixed)
	ones := c.backward(path, end)
	b.Release(mark)
	for _, track := range own {
		model[track] = valueOf(ones[track], kinds[track])
		b.Alloc(budget.SizeOf(model[track].Set))
	}
}

// onesOf returns the positions at which the track of a value is 1.
func onesOf(v search.Value, kind dfa.Kind) search.Runs {
	switch {
	case kind == dfa.Number:
		return search.Runs{{First: v.N, Last: v.N}}
	case kind == dfa.Bit && v.N == 1:
		return search.Runs{{}}
	}
	return v.Set
}

// valueOf undoes onesOf.
func valueOf(ones search.Runs, kind dfa.Kind) search.Value {
	switch {
	case kind == dfa.Set:
		return search.Value{Set: ones}
	case kind == dfa.Number && len(ones) > 0:
		return search.Value{N: ones[0].First}
	case kind == dfa.Bit && ones.Contains(0):
		return search.Value{N: 1}
	}
	return search.Value{}
}

// forward reads the fixed tracks, and then zeros until a state accepts. It returns
// its moves, and the index of that state in the last set.
func (c *completer) forward(fixed []search.Runs) (path []stretch, end int) {
	set, _ := c.sets.Add(c.b, []int32{0})
	for position := int64(0); ; {
		letter, until := c.letterAt(fixed, position)
		if until == never {
			end = slices.IndexFunc(c.sets.At(set), c.a.Accepting)
			if end >= 0 {
				return path, end
			}
			until = position + 1
		}
		for position < until {
			c.b.Step(1)
			s := stretch{c.move(set, letter), 1}
			if c.moves[s.move].next == set {
				s.count = until - position
			}
			path = budget.Append(c.b, path, s)
			position += s.count
			set = c.moves[s.move].next
		}
	}
}

// never is the position of a change that does not come.
const never = -1

// letterAt returns the fixed bits at a position, and the next position at which
// they change, or never if they are 0 from here on. It drops the runs that are past.
func (c *completer) letterAt(fixed []search.Runs, position int64) (letter int32, until int64) {
	var levels []int32
	until = never
	for level := range fixed {
		if len(fixed[level]) > 0 && fixed[level][0].Last < position {
			fixed[level] = fixed[level][1:]
		}
		if len(fixed[level]) == 0 {
			continue
		}
		change := fixed[level][0].First
		if change <= position {
			levels = append(levels, int32(level))
			change = fixed[level][0].Last + 1
		}
		if until == never || change < until {
			until = change
		}
	}
	c.b.Step(len(fixed) / budget.ItemsPerStep)
	letter, _ = c.letters.Add(c.b, levels)
	return letter, until
}

// move returns the index of the move from a set under a letter.
func (c *completer) move(set, letter int32) int32 {
	index, ok := c.moveOf.Get(set, letter)
	if ok {
		return index
	}
	var m move
	for i, q := range c.sets.At(set) {
		c.descend(&m, c.a.Root(q), i, c.letters.At(letter))
	}
	budget.SortStable(c.b, m.ways, func(v, w way) int { return cmp.Compare(v.state, w.state) })
	states := make([]int32, len(m.ways))
	for i, w := range m.ways {
		states[i] = w.state
	}
	m.next, _ = c.sets.Add(c.b, states)
	index = int32(len(c.moves))
	c.moves = budget.Append(c.b, c.moves, m)
	c.moveOf.Put(c.b, set, letter, index)
	return index
}

// descend adds to m the states below r that it lacks, preferring 0s.
func (c *completer) descend(m *move, r dd.Ref, from int, letter []int32) {
	visited := &c.visited[int(r)+c.a.States()]
	if int(*visited) > len(c.moves) {
		return
	}
	c.b.Step(1)
	*visited = int32(len(c.moves)) + 1
	if r.IsLeaf() {
		m.ways = budget.Append(c.b, m.ways, way{r.Value(), from, budget.Clone(c.b, c.ones)})
		return
	}
	n := c.a.Nodes()[r]
	_, one := slices.BinarySearch(letter, n.Level)
	switch {
	case one:
		c.descend(m, n.Hi, from, letter)
	case c.isOwn[n.Level]:
		c.descend(m, n.Lo, from, letter)
		c.ones = append(c.ones, c.a.Tracks()[n.Level])
		c.descend(m, n.Hi, from, letter)
		c.ones = c.ones[:len(c.ones)-1]
	default:
		c.descend(m, n.Lo, from, letter)
	}
}

// backward follows path back from the state at index end, and returns where each own track is 1.
func (c *completer) backward(path []stretch, end int) map[int]search.Runs {
	var position int64
	for _, s := range path {
		position += s.count
	}
	ones := map[int]search.Runs{}
	for _, s := range slices.Backward(path) {
		for left := s.count; left > 0; {
			c.b.Step(1)
			w := c.moves[s.move].ways[end]
			count := int64(1)
			if w.from == end {
				count = left
			}
			for _, track := range w.ones {
				ones[track] = budget.Append(c.b, ones[track], search.Run{First: position - count, Last: position - 1})
			}
			position -= count
			left -= count
			end = w.from
		}
	}
	for track, runs := range ones {
		ones[track] = search.NewRuns(runs)
	}
	return ones
}
