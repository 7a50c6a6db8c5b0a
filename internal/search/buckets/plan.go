package buckets

import (
	"cmp"
	"container/heap"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A Plan is an order of elimination. It is a strategy for one formula.
type Plan struct {
	buckets []bucket
}

type bucket struct {
	// inputs are conjuncts and, numbered after those, the results of earlier buckets.
	inputs []int
	own    []int // the variables that no later bucket has
}

// A planner eliminates variables from lists of them, and builds no automaton.
type planner struct {
	b        *budget.Budget
	inputs   []input
	mentions [][]int // by variable: the inputs that have it, and some that are used up
	live     []int   // by variable: how many of those are not used up
	queue    queue
	seen     []int // by variable: the last stamp that met it
	stamp    int
}

type input struct {
	vars      []int
	conjuncts int // that went into it; 0 once it is used up
}

// NewPlan returns a plan for f, which is over its own parameters, if it finds one
// with at most maxWidth variables in a bucket. It takes the variable with the
// smallest bucket next.
func NewPlan(b *budget.Budget, f core.Formula, maxWidth int) (Plan, bool) {
	tooWide := func(kid core.Formula) bool { return len(kid.Args) > maxWidth }
	if !applies(f) || slices.ContainsFunc(f.Kids, tooWide) {
		return Plan{}, false
	}
	n := len(f.Args)
	p := planner{b: b, mentions: make([][]int, n), live: make([]int, n), seen: make([]int, n)}
	for _, kid := range f.Kids {
		vars := make([]int, len(kid.Args))
		for i, v := range kid.Args {
			vars[i] = v.Index()
		}
		p.add(input{vars, 1})
	}
	for v := range n {
		p.queue = append(p.queue, p.measure(v))
	}
	heap.Init(&p.queue)

	var plan Plan
	for len(p.queue) > 0 {
		queued := heap.Pop(&p.queue).(choice)
		if p.live[queued.variable] == 0 {
			continue
		}
		now := p.measure(queued.variable)
		switch {
		case now.compare(queued) > 0:
			heap.Push(&p.queue, now)
		case now.width > maxWidth:
			return Plan{}, false
		default:
			plan.buckets = append(plan.buckets, p.eliminate(now.variable))
		}
	}
	return plan, true
}

// applies reports whether f is a conjunction in which every conjunct has a variable.
func applies(f core.Formula) bool {
	return f.IsAnd() && !slices.ContainsFunc(f.Kids, func(kid core.Formula) bool { return len(kid.Args) == 0 })
}

func (p *planner) add(in input) {
	const bytesPerMention = 32
	p.b.Alloc(bytesPerMention * int64(1+len(in.vars)))
	for _, v := range in.vars {
		p.mentions[v] = append(p.mentions[v], len(p.inputs))
		p.live[v]++
	}
	p.inputs = append(p.inputs, in)
}

// neighbours returns the variables in the bucket of v, and the conjuncts that went into it.
func (p *planner) neighbours(v int) (vars []int, conjuncts int) {
	p.mentions[v] = slices.DeleteFunc(p.mentions[v], func(i int) bool { return p.inputs[i].conjuncts == 0 })
	p.stamp++
	for _, i := range p.mentions[v] {
		p.b.Scan(len(p.inputs[i].vars))
		conjuncts += p.inputs[i].conjuncts
		for _, w := range p.inputs[i].vars {
			if p.seen[w] != p.stamp {
				p.seen[w] = p.stamp
				vars = append(vars, w)
			}
		}
	}
	return vars, conjuncts
}

func (p *planner) measure(v int) choice {
	vars, conjuncts := p.neighbours(v)
	return choice{v, len(vars), conjuncts}
}

func (p *planner) eliminate(v int) bucket {
	vars, conjuncts := p.neighbours(v)
	k := bucket{inputs: slices.Clone(p.mentions[v])}
	for _, i := range k.inputs {
		p.inputs[i].conjuncts = 0
		for _, w := range p.inputs[i].vars {
			p.live[w]--
		}
	}
	result := input{conjuncts: conjuncts}
	for _, w := range vars {
		if p.live[w] == 0 {
			k.own = append(k.own, w)
		} else {
			result.vars = append(result.vars, w)
		}
	}
	p.add(result)
	// A bucket that grew is found out when it is popped. One that shrank is queued
	// again, if it is cheap to measure.
	for _, w := range result.vars {
		if p.live[w] <= tuning.RequeueInputs {
			heap.Push(&p.queue, p.measure(w))
		}
	}
	return k
}

// A choice is a variable to eliminate, with the size of its bucket.
type choice struct{ variable, width, conjuncts int }

func (c choice) compare(d choice) int {
	return cmp.Or(cmp.Compare(c.width, d.width), cmp.Compare(c.conjuncts, d.conjuncts), cmp.Compare(c.variable, d.variable))
}

// A queue is a heap, the best choice first.
type queue []choice

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].compare(q[j]) < 0 }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(x any)        { *q = append(*q, x.(choice)) }

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
