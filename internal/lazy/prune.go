package lazy

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// An entry is a task in an antichain.
type entry struct {
	term Term
	task int32
}

// admit adds t unless a recent task subsumes it, and then drops those that it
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
	id, entries := int32(len(st.tasks)), st.antichain(t)
	if st.covered(t, id, (*entries)[max(0, len(*entries)-tuning.RecentTasks):]) {
		return
	}
	st.queue = budget.Grow(st.b, st.queue, 2)
	*entries = budget.Grow(st.b, *entries, 1)
	st.tasks = budget.Append(st.b, st.tasks, record{task: t})
	st.queue.push(st.priority(t), id)
	*entries = append(*entries, entry{t.term, id})
	if !seen {
		st.seen.Put(st.b, t.term, Term(t.stage), id)
	}
	// A task that improves on an earlier one takes its place in the order too, so
	// that the search keeps climbing. That forgets the length of its word.
	depth := st.evict(t, entries)
	if depth < t.depth {
		st.tasks[id].depth = depth
		st.queue.push(st.priority(st.tasks[id].task), id)
	}
}

// covered reports whether an entry subsumes t, which is task number id.
func (st *star) covered(t task, id int32, entries []entry) bool {
	for i, e := range slices.Backward(entries) {
		st.b.StepEvery(budget.TestsPerStep, i)
		if e.task == id || !st.subsumed(t.term, e.term) {
			continue
		}
		if other := st.tasks[e.task]; !other.pruned && st.mayPrune(other.depth, t.depth) {
			st.b.Counts.Pruned++
			return true
		}
	}
	return false
}

// evict drops the recent entries that t, the last of them, subsumes. It returns
// the least depth among them and t.
func (st *star) evict(t task, entries *[]entry) (depth int32) {
	depth = t.depth
	for i, end := len(*entries)-2, max(0, len(*entries)-1-tuning.RecentTasks); i >= end; i-- {
		st.b.StepEvery(budget.TestsPerStep, i)
		e := (*entries)[i]
		if other := &st.tasks[e.task]; st.subsumed(e.term, t.term) && st.mayPrune(t.depth, other.depth) {
			st.b.Counts.Pruned++
			other.pruned = true
			depth = min(depth, other.depth)
			*entries = slices.Delete(*entries, i, i+1)
		}
	}
	return depth
}

// mayPrune reports whether a task at one depth may stand in for one at another.
func (st *star) mayPrune(depth, other int32) bool { return !st.shortest || depth <= other }

// antichain returns the tasks that t is compared with.
func (st *star) antichain(t task) *[]entry {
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
