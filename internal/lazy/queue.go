package lazy

// A queue is a binary heap of tasks. The least priority comes first, and among
// equals the newest task, so that a search goes on where it just was.
//
// A key has the priority in its high half, and the complement of the task below it.
type queue []int64

func (q *queue) push(priority, task int32) {
	key := int64(priority)<<32 | int64(uint32(^task))
	*q = append(*q, key)
	heap, i := *q, len(*q)-1
	for ; i > 0 && heap[(i-1)/2] > key; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = key
}

func (q *queue) pop() (task int32) {
	heap, last := *q, len(*q)-1
	task, key := ^int32(heap[0]), heap[last]
	i := 0
	for child := 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && heap[child+1] < heap[child] {
			child++
		}
		if heap[child] >= key {
			break
		}
		heap[i] = heap[child]
	}
	heap[i] = key
	*q = heap[:last]
	return task
}
