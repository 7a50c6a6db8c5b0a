package sat

import "slices"

// An order is a heap of the variables to guess, the most active first. A variable
// gains activity from each conflict that it is in, and later conflicts count for more.
type order struct {
	activity  []float64 // by variable
	increment float64
	heap      []Var
	places    []int32 // by variable: its index in heap, or absent
}

const absent = -1

const (
	// activityDecay halves the weight of a conflict over the next 14.
	activityDecay = 0.95
	// maxActivity is where all activities are scaled down, far from overflow.
	maxActivity = 1e100
)

func (o *order) reserve(n int) {
	o.activity = slices.Grow(o.activity, n)
	o.heap = slices.Grow(o.heap, n)
	o.places = slices.Grow(o.places, n)
}

// grow adds the next variable.
func (o *order) grow() {
	v := Var(len(o.activity))
	o.activity = append(o.activity, 0)
	o.places = append(o.places, absent)
	o.insert(v)
}

func (o *order) empty() bool { return len(o.heap) == 0 }

func (o *order) insert(v Var) {
	if o.places[v] == absent {
		o.heap = append(o.heap, v)
		o.raise(v, len(o.heap)-1)
	}
}

// add gives v the activity of so many conflicts.
func (o *order) add(v Var, conflicts float64) {
	o.activity[v] += conflicts * o.increment
	if o.places[v] != absent {
		o.raise(v, int(o.places[v]))
	}
}

func (o *order) decay() {
	o.increment /= activityDecay
	if o.increment > maxActivity {
		o.increment /= maxActivity
		for v := range o.activity {
			o.activity[v] /= maxActivity
		}
	}
}

// raise puts v at index i of the heap, or as far above as it belongs.
func (o *order) raise(v Var, i int) {
	for i > 0 {
		parent := (i - 1) / 2
		if o.activity[o.heap[parent]] >= o.activity[v] {
			break
		}
		o.put(o.heap[parent], i)
		i = parent
	}
	o.put(v, i)
}

func (o *order) pop() Var {
	top, last := o.heap[0], o.heap[len(o.heap)-1]
	o.heap = o.heap[:len(o.heap)-1]
	o.places[top] = absent
	if o.empty() {
		return top
	}
	i := 0
	for child := 1; child < len(o.heap); child = 2*i + 1 {
		if child+1 < len(o.heap) && o.activity[o.heap[child+1]] > o.activity[o.heap[child]] {
			child++
		}
		if o.activity[o.heap[child]] <= o.activity[last] {
			break
		}
		o.put(o.heap[child], i)
		i = child
	}
	o.put(last, i)
	return top
}

func (o *order) put(v Var, i int) {
	o.heap[i] = v
	o.places[v] = int32(i)
}
