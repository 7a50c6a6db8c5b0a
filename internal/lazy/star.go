package lazy

import (
	"slices"
	"unsafe"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// A star is the fixpoint T − S* in progress: [rewrite:star] with a worklist.
//
// The worklist also holds the partial terms at which a letter branches. They are
// pruned like the members, track by track, so that S is never listed, and a
// search can follow one letter to its end before it looks at the others.
type star struct {
	*Store
	cubes    []Cube
	shortest bool // a task may only be pruned by one that is no deeper

	tasks   []task
	queue   queue
	current int32 // the task that is being unfolded, or none
	trail   []choice

	seen       dd.Memo[Term, int32]  // from term and stage to its first task
	levels     dd.Memo[track, int32] // from top and stage to an index in antichains
	antichains [][]rival             // the members come first
	nullable   bool                  // a member has the empty word
}

const none int32 = -1

// A task is a term whose quotients are due.
type task struct {
	term   Term
	stage  stage
	depth  int32 // the letters taken off so far
	trail  int32 // the last choice on the way here, or none
	pruned bool
}

// A stage says where a task is: between letters, or within a letter of a cube.
type stage int32

const (
	betweenLetters stage = -2
	firstLetter    stage = -1 // within the first letter, when that is apart
)

// A rival is a task in an antichain.
type rival struct {
	term Term
	task int32
}

// A choice records a 1 on a track, or the end of a letter.
type choice struct {
	previous int32
	track    track
}

const starBytes = int64(unsafe.Sizeof(star{}))

func (s *Store) newStar(cubes []Cube) *star {
	s.b.Alloc(starBytes)
	return &star{Store: s, cubes: cubes, current: none, antichains: budget.Make[[]rival](s.b, 1)}
}

// seed makes t a member. A better approximation of the star's operand joins the
// earlier ones, so all that was derived from those still counts.
func (st *star) seed(t Term) { st.offer(task{term: t, stage: betweenLetters, trail: none}) }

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

// admit adds t unless an earlier task subsumes it, and then drops those that it
// subsumes: [rewrite:prune].
func (st *star) admit(t task) {
	if t.term == Empty {
		return
	}
	st.b.Step(1)
	first, seen := st.seen.Get(t.term, Term(t.stage))
	if seen && st.mayPrune(st.tasks[first].depth, t.depth) {
		return
	}
	rivals := st.antichain(t)
	if st.covered(t, *rivals) {
		st.Stats.Pruned++
		return
	}
	st.queue = budget.Grow(st.b, st.queue, 1)
	*rivals = budget.Grow(st.b, *rivals, 1)
	id := int32(len(st.tasks))
	st.tasks = budget.Append(st.b, st.tasks, t)
	st.queue.push(st.priority(t), id)
	*rivals = append(*rivals, rival{t.term, id})
	st.nullable = st.nullable || t.stage == betweenLetters && st.hasEmptyWord(t.term)
	if !seen {
		st.seen.Put(st.b, t.term, Term(t.stage), id)
	}
	st.evict(t, rivals)
}

// covered reports whether a rival subsumes t. The recent ones are the likeliest.
func (st *star) covered(t task, rivals []rival) bool {
	for i, r := range slices.Backward(rivals) {
		st.b.Step(i & (i >> 1) & 1)
		if st.subsumed(t.term, r.term) && st.mayPrune(st.tasks[r.task].depth, t.depth) {
			return true
		}
	}
	return false
}

// evict drops the rivals that t, the last of them, subsumes.
func (st *star) evict(t task, rivals *[]rival) {
	for i := len(*rivals) - 2; i >= 0; i-- {
		st.b.Step(i & (i >> 1) & 1)
		if r := (*rivals)[i]; st.subsumed(r.term, t.term) && st.mayPrune(t.depth, st.tasks[r.task].depth) {
			st.Stats.Pruned++
			st.tasks[r.task].pruned = true
			last := len(*rivals) - 1
			(*rivals)[i], *rivals = (*rivals)[last], (*rivals)[:last]
		}
	}
}

// mayPrune reports whether a task at one depth may stand in for one at another.
func (st *star) mayPrune(depth, other int32) bool { return !st.shortest || depth <= other }

// antichain returns the tasks that t is compared with.
func (st *star) antichain(t task) *[]rival {
	if t.stage == betweenLetters {
		return &st.antichains[0]
	}
	i, ok := st.levels.Get(st.top(t.term), track(t.stage))
	if !ok {
		i = int32(len(st.antichains))
		st.antichains = budget.Append(st.b, st.antichains, nil)
		st.levels.Put(st.b, st.top(t.term), track(t.stage), i)
	}
	return &st.antichains[i]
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
		if id := st.queue.pop(); !st.tasks[id].pruned {
			st.current = id
		}
	}
	return st.current != none
}

// unfold does the current task. After a stop it can start over.
func (st *star) unfold() {
	t := st.tasks[st.current]
	if t.stage != betweenLetters {
		st.descend(t)
	} else {
		st.Stats.Unfoldings++
		for i := range st.cubes {
			t.stage = stage(i)
			st.descend(t)
		}
	}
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
				t.stage, t.depth, t.trail = betweenLetters, t.depth+1, st.choose(t.trail, endOfLetter)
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
		one.term, one.trail = hi, st.choose(t.trail, top)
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
		st.push(member.term)
	}
	return st.extend(nil, st.pop(height))
}

// size returns the bytes that st holds.
func (st *star) size() int64 {
	size := starBytes + budget.SizeOf(st.tasks) + budget.SizeOf(st.queue) + budget.SizeOf(st.trail) +
		st.seen.Size() + st.levels.Size() + budget.SizeOf(st.antichains)
	for _, rivals := range st.antichains {
		size += budget.SizeOf(rivals)
	}
	return size
}
