package sat

import "slices"

// An order is a heap of the variables to guess, the most active first. A variable
// gains activity from each conflict that it is in, and later conflicts count for more.
type order struct {
	ranks     []rank // by variable
	increment float64
	heap      []Var
}

type rank struct {
	activity float64
	place    int32 // in the heap, or absent
}

const absent = -1

// maxActivity is where all activities are scaled down, far from overflow.
const maxActivity = 1e100

func (o *order) reserve(n int) {
	o.ranks = slices.Grow(o.ranks, n)
	o.heap = slices.Grow(o.heap, len(o.ranks)+n-len(o.heap))
}

// grow adds the next variable.
func (o *order) grow() {
	o.ranks = append(o.ranks, rank{place: int32(len(o.heap))})
	o.heap = append(o.heap, Var(len(o.ranks)-1))
}

// reset makes the order what it was when the variables were new.
func (o *order) reset() {
	n := len(o.ranks)
	o.ranks = o.ranks[:0]
	o.heap = o.heap[:0]
	for range n {
		o.grow()
	}
}

func (o *order) activity(v Var) float64 { return o.ranks[v].activity }

// before reports whether v is more active than w.
func (o *order) before(v, w Var) bool { return o.activity(v) > o.activity(w) }

func (o *order) insert(v Var) {
	if o.ranks[v].place == absent {
		o.heap = append(o.heap, v)
		o.raise(v, len(o.heap)-1)
	}
}

// add gives v the activity of so many conflicts.
func (o *order) add(v Var, conflicts float64) {
	r := &o.ranks[v]
	r.activity += float64(conflicts * o.increment) // not fused, so all machines round alike
	if r.place != absent {
		o.raise(v, int(r.place))
	}
}

// decay multiplies the weight of all conflicts so far by a factor below 1.
func (o *order) decay(factor float64) {
	o.increment /= factor
	if o.increment > maxActivity {
		o.increment /= maxActivity
		for v := range o.ranks {
			o.ranks[v].activity /= maxActivity
		}
	}
}

// raise puts v at index i of the heap, or as far above as it belongs.
func (o *order) raise(v Var, i int) {
	for i > 0 {
		parent := (i - 1) / 2
		if !o.before(v, o.heap[parent]) {
			break
		}
		o.put(o.heap[parent], i)
		i = parent
	}
	o.put(v, i)
}

func (o *order) top() Var { return o.heap[0] }

// pop removes the top.
func (o *order) pop() {
	top, last := o.heap[0], o.heap[len(o.heap)-1]
	o.heap = o.heap[:len(o.heap)-1]
	o.ranks[top].place = absent
	if len(o.heap) == 0 {
		return
	}
	i := 0
	for child := 1; child < len(o.heap); child = 2*i + 1 {
		if child+1 < len(o.heap) && o.before(o.heap[child+1], o.heap[child]) {
			child++
		}
		if !o.before(o.heap[child], last) {
			break
		}
		o.put(o.heap[child], i)
		i = child
	}
	o.put(last, i)
}

func (o *order) put(v Var, i int) {
	o.heap[i] = v
	o.ranks[v].place = int32(i)
}
