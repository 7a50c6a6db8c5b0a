package dfa

// Minimisation is Moore's algorithm on fingerprints. Each state has a label of 64
// bits, at first one for accepting and one for rejecting. A round gives each node a
// fingerprint, mixed from its level and those of its children, and then mixes that
// of each state's root into its label. That is one pass over the nodes, with no
// hash table. A node whose children have one fingerprint takes it over, so
// equivalent states keep equal labels however their diagrams are built.
//
//	state   on 0, 1   at first   round 1     round 2
//	p       q  r      R          R(R,R) = a  a(b,b)
//	q       s  s      R          R(A,A) = b  b(c,c)
//	r       s  s      R          R(A,A) = b  b(c,c)
//	s       s  s      A          A(A,A) = c  c(c,c)
//
// Round 2 splits no class, so q and r are one state. Two labels could also be equal
// by chance. The merging therefore checks exactly that the states of a class
// behave alike, and if they do not, all starts again from another seed.

import (
	"math/bits"
	"slices"

	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// Minimize returns the minimal automaton of a's language, in a canonical form:
// reduced diagrams, states in breadth-first order, and only the tracks it reads.
func Minimize(b *budget.Budget, a *DFA) *DFA {
	if !slices.Contains(a.accept, !a.accept[0]) {
		return Const(a.accept[0])
	}
	for seed := fingerprint(1); ; seed++ {
		minimal := minimizeFrom(b, a, mix(seed, 0), mix(seed, 1))
		if minimal == nil {
			continue
		}
		if audit.On {
			auditMinimal(a, minimal)
		}
		return minimal
	}
}

// minimizeFrom is Minimize from the given first labels. It returns nil if
// fingerprints collided.
func minimizeFrom(b *budget.Budget, a *DFA, rejecting, accepting fingerprint) *DFA {
	s := b.Scratch()
	defer s.Close()
	b.Step(budget.SetupSteps)
	n := a.States()
	r := refiner{b: b, s: s, a: a, n: dd.Ref(n)}
	r.prints = budget.Make[fingerprint](s, n+len(a.nodes))
	r.first = budget.Make[int32](s, n)
	for q, accept := range a.accept {
		*r.label(int32(q)) = pick(accept, accepting, rejecting)
	}
	r.refine()
	return r.merge()
}

type fingerprint uint64

// mix scrambles x and y into one fingerprint, by folding their 128-bit product. The
// constants, digits of π, keep small values from making a factor 0.
func mix(x, y fingerprint) fingerprint {
	high, low := bits.Mul64(uint64(x)^0x243f6a8885a308d3, uint64(y)^0x13198a2e03707344)
	return fingerprint(high ^ low)
}

// nodePrint returns the fingerprint of a node from those of its children.
func nodePrint(level int32, lo, hi fingerprint) fingerprint {
	mixed := mix(lo+fingerprint(level), hi)
	if lo == hi {
		return lo
	}
	return mixed
}

// slot returns the place of f in a hash table of any size.
func (f fingerprint) slot(size int) int { return int(uint64(f>>32) * uint64(size) >> 32) }

// A refiner splits classes of states until equal letters lead to equal classes.
type refiner struct {
	b      *budget.Budget
	s      *budget.Scratch
	a      *DFA
	n      dd.Ref        // the number of states
	prints []fingerprint // by diagram + n; that of a leaf is the label of its state
	first  []int32       // by state: one state of its class, which stands for it

	fetched uint32 // keeps the compiler from dropping loads that only prefetch
}

func (r *refiner) label(q int32) *fingerprint { return &r.prints[dd.Leaf(q)+r.n] }

func (r *refiner) rootPrint(q int32) fingerprint { return r.prints[r.a.roots[q]+r.n] }

// refine sets r.first, and leaves the fingerprints as the last labels make them.
func (r *refiner) refine() {
	byLabel := budget.Make[int32](r.s, 2*int(r.n))
	labels := budget.Make[fingerprint](r.s, int(r.n))
	firstSplitter := true
	for round, slowRounds, before := 1, 0, 0; ; round++ {
		r.sweep()
		split := round == tuning.MaxMooreRounds || slowRounds == tuning.MaxSlowRounds
		leaving, busy := r.classify(byLabel, split)
		switch {
		case leaving == 0:
			return
		case split:
			// A chain may only lead up to the bulk of the states, so the first may hand back.
			if newSplitter(r).run(firstSplitter && round < tuning.MaxMooreRounds) {
				return
			}
			firstSplitter, slowRounds = false, 0
		case !busy && isAbout(leaving, before):
			slowRounds++
		}
		before = leaving
		r.relabel(labels)
	}
}

// isAbout reports whether the smaller of m and n is within a quarter of the larger.
func isAbout(m, n int) bool { return 4*min(m, n) > 3*max(m, n) }

// sweep computes the fingerprint of every node.
func (r *refiner) sweep() {
	prints, n := r.prints, int(r.n)
	for start := 0; start < len(r.a.nodes); start += batch {
		nodes := r.a.nodes[start:min(start+batch, len(r.a.nodes))]
		own := prints[n+start:][:len(nodes)]
		for i, node := range nodes {
			own[i] = nodePrint(node.Level, prints[int(node.Lo)+n], prints[int(node.Hi)+n])
		}
		r.b.Step(1 + len(nodes)/budget.ReadsPerStep)
	}
}

// classify finds the first state with each label, and counts the states whose root
// differs from that one's. Unless it must be thorough, it stops as soon as it sees
// that the round is busy. The hash table byLabel is empty before and after.
func (r *refiner) classify(byLabel []int32, thorough bool) (leaving int, busy bool) {
	q := int32(0)
	for ; q < int32(r.n) && (thorough || leaving <= tuning.BusySample+int(q)/tuning.BusyFraction); q++ {
		if q%fetchBatch == 0 {
			r.prefetchLabels(byLabel, q)
		}
		label := *r.label(q)
		i := label.slot(len(byLabel))
		for byLabel[i] != 0 && *r.label(byLabel[i] - 1) != label {
			i = nextSlot(i, len(byLabel))
		}
		if byLabel[i] == 0 {
			byLabel[i] = q + 1
		}
		r.first[q] = byLabel[i] - 1
		if r.rootPrint(q) != r.rootPrint(r.first[q]) {
			leaving++
		}
	}
	clear(byLabel)
	return leaving, q < int32(r.n)
}

// prefetchLabels loads the slots of a batch of states, all at once.
func (r *refiner) prefetchLabels(byLabel []int32, first int32) {
	end := min(first+fetchBatch, int32(r.n))
	r.b.Step(int(end-first) / budget.ItemsPerStep)
	for q := first; q < end; q++ {
		r.fetched += uint32(byLabel[r.label(q).slot(len(byLabel))])
	}
}

func nextSlot(i, size int) int {
	if i+1 == size {
		return 0
	}
	return i + 1
}

// relabel mixes the fingerprint of each state's root into its label. A root may be a
// leaf, so the new labels wait in a buffer until all are known.
func (r *refiner) relabel(buffer []fingerprint) {
	for q := range int32(r.n) {
		r.b.StepEvery(budget.ReadsPerStep, int(q))
		buffer[dd.Leaf(q)+r.n] = mix(*r.label(q), r.rootPrint(q))
	}
	copy(r.prints, buffer)
}
