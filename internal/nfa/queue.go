package nfa

import "github.com/selkie-solver/selkie/internal/budget"

// An entry is a visit that waits to be followed.
type entry struct {
	rank  uint64
	visit int32
}

func (e entry) before(other entry) bool {
	return e.rank < other.rank || e.rank == other.rank && e.visit < other.visit
}

// A queue is a binary heap. Of entries with the least rank, the oldest is the first.
type queue []entry

func (q *queue) push(b *budget.Budget, e entry) {
	heap := budget.Append(b, *q, e)
	i := len(heap) - 1
	for ; i > 0 && e.before(heap[(i-1)/2]); i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = e
	*q = heap
}

func (q *queue) pop(b *budget.Budget) (visit int32) {
	b.Step(2)
	heap := *q
	visit = heap[0].visit
	last := len(heap) - 1
	i := 0
	for child := 1; child < last; child = 2*i + 1 {
		if child+1 < last && heap[child+1].before(heap[child]) {
			child++
		}
		if !heap[child].before(heap[last]) {
			break
		}
		heap[i] = heap[child]
		i = child
	}
	heap[i] = heap[last]
	*q = heap[:last]
	return visit
}
