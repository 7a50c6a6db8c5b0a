package lazy

import (
	"unsafe"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A star takes quotients of its members until each new one is subsumed. Take the
// automaton of "1 ∈ X" in ring.go, the term T = {yes}, and all letters for S:
//
//	member           by X = 0     by X = 1
//	{yes}            {yes}        {q1, yes}
//	{q1, yes}        {q0, yes}    {q0, q1, yes}
//	{q0, q1, yes}    {q0, yes}    {q0, q1, yes}
//
// Each member subsumes those above it and the middle column, so only the last is
// left. It holds the initial state, and so the empty word.

// A star is the fixpoint T − S* in progress: [rewrite:star] with a worklist.
//
// The worklist also holds the partial terms at which a letter branches. They are
// pruned like the members, track by track, so that S is never listed, and a
// search can follow one letter to its end before it looks at the others.
type star struct {
	*Store
	cubes     []Cube
	searching bool // it is unfolded only for a witness
	shortest  bool // a task may only be pruned by one that is no deeper

	tasks   []record
	queue   queue
	current int32 // the task that is being unfolded, or none
	trail   []choice

	seen       dd.Memo[Term, int32]  // from term and stage to its first task
	levels     dd.Memo[track, int32] // from top and stage to an index in antichains
	antichains [][]entry             // the members come first
}

const none int32 = -1

// A task is a term whose quotients are due.
type task struct {
	term  Term
	stage stage
	depth int32 // the letters taken off so far
	trail int32 // the last choice on the way here, or none
}

// A record is a task that a star has admitted, and what became of it.
type record struct {
	task
	pruned bool // another task stands in for it
	done   bool
}

// A stage says where a task is: between letters, or within a letter of a cube.
type stage int32

const (
	betweenLetters stage = -2
	firstLetter    stage = -1 // within the first letter, when that is apart
)

// A choice records a 1 on a track, or the end of a letter.
type choice struct {
	previous int32
	track    track
}

const starBytes = int64(unsafe.Sizeof(star{}))

func (s *Store) newStar(cubes []Cube) *star {
	s.b.Alloc(starBytes)
	return &star{Store: s, cubes: cubes, current: none, antichains: budget.Make[[]entry](s.b, 1)}
}

// A progress is how far a star has come.
type progress uint8

const (
	unfinished progress = iota
	finished            // it has all its members
	witnessed           // it is a search, and its current task ends a witness
)

// advance unfolds st for a stride. It takes quotients of what is known of its
// operand: [rewrite:quotapprox]. A better approximation joins the earlier ones,
// so all that was derived from those still counts.
func (st *star) advance(operand *Expr) progress {
	stride := st.stride
	if !operand.Settled() {
		stride /= tuning.ProvisionalFraction
	}
	st.offer(task{term: operand.lower, stage: betweenLetters, trail: none})
	for end := st.b.Steps() + stride; st.pending(); {
		if st.searching && st.atGoal() {
			return witnessed
		}
		st.unfold()
		if st.b.Steps() > end {
			break
		}
	}
	if operand.Settled() && !st.pending() {
		return finished
	}
	return unfinished
}

// offer adds a task for t, or one for each operand if t is a union.
func (st *star) offer(t task) {
	if !st.isUnion(t.term) {
		st.admit(t)
		return
	}
	for _, operand := range st.operands(t.term) {
		t.term = operand.not()
		st.admit(t)
	}
}

// priority returns a lower bound on the length of a witness through t. Taking
// the least first makes the search an A*.
func (st *star) priority(t task) int32 {
	may := st.bounds(t.term).may
	switch t.stage {
	case firstLetter:
		return t.depth
	case betweenLetters:
		return t.depth + may.least()
	}
	return t.depth + (may &^ emptyWord).least()
}

// pending makes current the task that is next, and reports whether there is one.
func (st *star) pending() bool {
	for st.current == none && len(st.queue) > 0 {
		st.b.Step(1)
		id := st.queue.pop()
		if !st.tasks[id].pruned && !st.tasks[id].done {
			st.current = id
		}
	}
	return st.current != none
}

// unfold does the current task. After a stop it can start over.
func (st *star) unfold() {
	t := st.tasks[st.current].task
	switch {
	case st.tasks[st.current].pruned: // by a seed, since it became current
	case t.stage != betweenLetters:
		st.descend(t)
	case len(st.antichains[0]) > tuning.RecentTasks && st.covered(t, st.current, st.antichains[0]):
		st.tasks[st.current].pruned = true
	default:
		st.b.Counts.Unfoldings++
		for i := range st.cubes {
			t.stage = stage(i)
			st.descend(t)
		}
	}
	st.tasks[st.current].done = true
	st.current = none
}

// descend steps t until its letter ends or branches.
func (st *star) descend(t task) {
	cube := st.cubes[max(0, t.stage)]
	for t.term != Empty {
		top := st.top(t.term)
		if top <= endOfLetter {
			t.term = st.step(t.term, 0)
			if t.stage != firstLetter {
				t.stage = betweenLetters
				t.depth++
				t.trail = st.choose(t.trail, endOfLetter)
			}
			st.offer(t)
			return
		}
		lo, hi := st.branches(t.term, cube)
		if hi == Empty {
			t.term = lo
			continue
		}
		one := t
		one.term = hi
		one.trail = st.choose(t.trail, top)
		if lo == Empty {
			t = one
			continue
		}
		t.term = lo
		st.offer(one)
		st.offer(t)
		return
	}
}

// branches returns the two steps of t, with Empty for one that the cube forbids
// or the other subsumes.
func (st *star) branches(t Term, c Cube) (lo, hi Term) {
	st.b.Step(1)
	zero, one := st.allows(c, st.top(t))
	if zero {
		lo = st.step(t, 0)
	}
	if one {
		hi = st.step(t, 1)
	}
	switch {
	case st.subsumed(hi, lo):
		return lo, Empty
	case st.subsumed(lo, hi):
		return Empty, hi
	}
	return lo, hi
}

func (st *star) choose(previous int32, t track) int32 {
	st.trail = budget.Append(st.b, st.trail, choice{previous, t})
	return int32(len(st.trail) - 1)
}

// members returns the set T so far.
func (st *star) members() Term {
	height := len(st.stack)
	for _, member := range st.antichains[0] {
		if !st.tasks[member.task].pruned {
			st.push(member.term)
		}
	}
	return st.extend(nil, st.pop(height))
}

// size returns the bytes that st holds.
func (st *star) size() int64 {
	size := starBytes + budget.SizeOf(st.tasks) + budget.SizeOf(st.queue) + budget.SizeOf(st.trail) +
		st.seen.Size() + st.levels.Size() + budget.SizeOf(st.antichains)
	for _, entries := range st.antichains {
		size += budget.SizeOf(entries)
	}
	return size
}
