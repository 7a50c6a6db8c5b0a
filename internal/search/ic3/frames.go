package ic3

// Frame k is a set of states of the product that holds all those reached by at most
// k letters. Frame 0 is the initial state, and a later one is all states but some
// cubes, its lemmas. No move leads from a frame out of the next, and none to the goal
// from any but the last.
//
// Take two automata, for "0 ∈ X" and "each element of X is followed by another". The
// second is idle or waiting, and accepts when it is idle. Frame 0 has no move to the
// goal. Frame 1 has: a zero letter, from the cube "0 ∈ X is true, and idle". No move
// from frame 0 enters that cube, so it becomes a lemma of frame 1. No move from frame 1
// enters it either, since the first must read a 1 and the second then waits. So the
// lemma moves on to frame 2, the two frames are equal, and there is no word.
//
// Where a move does enter a cube, the states that it may start from have to be
// excluded first, one frame earlier. If they hold the initial state, the letters of
// those moves are a word.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/search/skeleton"
)

// A prover holds the frames of a system.
type prover struct {
	*system
	frames []frame
}

type frame struct {
	active sat.Lit // turns on the lemmas of this frame and of all later ones
	lemmas []cube  // those that hold in no later frame
}

// An obligation is a cube from each state of which some letters lead to the goal.
type obligation struct {
	cube   cube
	letter dfa.Letter
	then   *obligation // where the letter leads, or nil for the goal
}

// obligationBytes is what an obligation takes beside its slices, with its place in a list.
const obligationBytes = 80

// findWord returns a word that solves problem, which is made of leaves, Not and And.
func findWord(b *budget.Budget, problem skeleton.Problem) (dfa.Word, bool) {
	defer b.Release(b.Held())
	p := prover{system: newSystem(b, flatten(b, problem))}
	p.frames = []frame{{active: p.initial()}}
	for {
		last := p.frames[len(p.frames)-1]
		for p.Solve(last.active, p.goal()) {
			if first := p.block(p.obligation(p.justification(), nil)); first != nil {
				return first.word(b), true
			}
		}
		next := frame{active: p.lit()}
		p.Add(last.active.Not(), next.active)
		p.frames = budget.Append(b, p.frames, next)
		if p.propagate() {
			return nil, false
		}
	}
}

// obligation returns the obligation for the move in the model, which enters c.
func (p *prover) obligation(c cube, then *obligation) *obligation {
	o := &obligation{p.before(c), p.read(p.letter), then}
	p.b.Alloc(obligationBytes + budget.SizeOf(o.cube))
	return o
}

func (o *obligation) word(b *budget.Budget) (word dfa.Word) {
	for ; o != nil; o = o.then {
		word = budget.Append(b, word, o.letter)
	}
	return word
}

// block learns lemmas until the last frame lacks the cube of o. If it cannot, it
// returns an obligation that holds the initial state.
//
// An obligation that one frame lacks is tried again in the next. That finds words
// which are longer than the frames are many.
func (p *prover) block(o *obligation) *obligation {
	if p.sets.isInitial(o.cube) {
		return o
	}
	last := len(p.frames) - 1
	open := budget.Make[[]*obligation](p.b, last+2) // by frame
	defer p.b.Free(budget.SizeOf(open))
	open[last] = append(open[last], o)
	for k := last; k <= last; {
		p.b.Step(1)
		if len(open[k]) == 0 {
			k++
			continue
		}
		top := len(open[k]) - 1
		o := open[k][top]
		if p.isExcluded(o.cube, k) {
			open[k] = open[k][:top]
			open[k+1] = append(open[k+1], o)
			continue
		}
		if lemma, ok := p.unreachable(o.cube, k); ok {
			p.learn(p.push(lemma, k))
			continue
		}
		earlier := p.obligation(o.cube, o)
		if p.sets.isInitial(earlier.cube) {
			return earlier
		}
		k-- // not to 0, which has only the initial state
		open[k] = append(open[k], earlier)
	}
	return nil
}

// unreachable reports whether no move from frame k-1 enters c, given some more
// assumptions. If so, it returns a cube with the same property that includes c, and
// like c lacks the initial state. If not, the model is such a move.
func (p *prover) unreachable(c cube, k int, more ...sat.Lit) (larger cube, ok bool) {
	assumptions := append([]sat.Lit{p.frames[k-1].active}, more...)
	for _, x := range c {
		assumptions = append(assumptions, p.entering(x))
	}
	if p.Solve(assumptions...) {
		return nil, false
	}
	failed := p.Failed(assumptions)
	budget.Sort(p.b, failed)
	isNeeded := func(x set) bool {
		_, found := slices.BinarySearch(failed, p.entering(x))
		return found
	}
	guard := slices.IndexFunc(c, func(x set) bool { return isNeeded(x) && p.sets.lacksInitial(x) })
	if guard < 0 {
		guard = slices.IndexFunc(c, p.sets.lacksInitial)
	}
	for i, x := range c {
		if i == guard || isNeeded(x) {
			larger = append(larger, x)
		}
	}
	return larger, true
}

// inductive is unreachable for the moves that do not start in c. That is enough, since
// a word that enters c does so a first time.
func (p *prover) inductive(c cube, k int) (larger cube, ok bool) {
	outside := p.lit()
	p.exclude(c, outside)
	larger, ok = p.unreachable(c, k, outside)
	p.Add(outside.Not())
	return larger, ok
}

// push returns the last frame in which a lemma of frame k holds, and the lemma for it.
// The lemmas are only as large as the failed assumptions make them: to drop their
// sets one by one takes a call of the solver for each, and seldom succeeds.
func (p *prover) push(c cube, k int) (cube, int) {
	for ; k < len(p.frames)-1; k++ {
		larger, ok := p.inductive(c, k+1)
		if !ok {
			break
		}
		c = larger
	}
	return c, k
}

// isExcluded reports whether one lemma keeps all of c out of frame k.
func (p *prover) isExcluded(c cube, k int) bool {
	for _, f := range p.frames[k:] {
		p.b.Scan(len(f.lemmas))
		if slices.ContainsFunc(f.lemmas, func(lemma cube) bool { return p.sets.includes(lemma, c) }) {
			return true
		}
	}
	return false
}

// learn takes c out of the frames up to k, and drops the lemmas that it includes.
func (p *prover) learn(c cube, k int) {
	for i := range p.frames[:k+1] {
		f := &p.frames[i]
		p.b.Scan(len(f.lemmas))
		f.lemmas = slices.DeleteFunc(f.lemmas, func(lemma cube) bool { return p.sets.includes(c, lemma) })
	}
	p.b.Alloc(budget.SizeOf(c))
	p.frames[k].lemmas = budget.Append(p.b, p.frames[k].lemmas, c)
	p.exclude(c, p.frames[k].active)
}

// propagate moves each lemma on to the last frame in which it holds, and reports
// whether two frames have become equal. Those are an invariant that has no move to the goal.
func (p *prover) propagate() bool {
	for k := 1; k < len(p.frames)-1; k++ {
		for _, lemma := range slices.Clone(p.frames[k].lemmas) {
			if p.isExcluded(lemma, k+1) {
				continue // a lemma that has just moved on includes it
			}
			if larger, ok := p.unreachable(lemma, k+1); ok {
				p.learn(larger, k+1)
			}
		}
		if len(p.frames[k].lemmas) == 0 {
			return true
		}
	}
	return false
}
