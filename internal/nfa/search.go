package nfa

// A state of a search is an intersection: of states of the patterns that must match,
// and of the complement of a set of states of those that must not. A state with
// fewer of the latter has more words. So of two with the same required side, only
// the one with the smaller excluded set is followed, and those that are form an
// antichain. For "x.{3}y and not x.*y", after "xx":
//
//	required .{2}y, excluded {.*y}           is followed
//	required .{2}y, excluded {.*y, x.*y}     is not

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A method is the order of a search, and whether it splits unions: see find.go.
type method uint8

const (
	greedy method = iota
	antichain
)

// A visit is a term, with the way that led to it.
type visit struct {
	term   Term
	parent int32  // an index in search.visits, or none
	symbol Symbol // or none, if the term is an alternative of its parent's
	depth  int32
}

const none = -1

// A followed is a member of an antichain.
type followed struct {
	signature uint64 // of excluded
	excluded  Term
	depth     int32
	next      int32 // an index in search.followed, or none
}

type search struct {
	*Store
	query
	method method

	visits        []visit
	queue         queue
	goal          int32 // the visit that ends a word, or none
	deterministic bool  // whether the latest visit had no set of states

	// These map a term and a stage to an index, and the tables hold what may change.
	seen     dd.Memo[int32, int32] // in depths
	depths   []int32               // the least at which the term was queued
	chains   dd.Memo[int32, int32] // in latest, for the required side
	latest   []int32               // in followed
	followed []followed

	moves []move
	terms []Term
}

func (s *Store) newSearch(q query, m method) *search {
	f := &search{Store: s, query: q, method: m, goal: none}
	f.offer(visit{q.term, none, none, 0})
	return f
}

// stage returns what must be equal for visits at two depths to be compared. Below
// the least length, each depth has its own future.
func (f *search) stage(depth int32) int32 { return int32(min(int64(depth), f.lengths.Min)) }

// noWorse reports whether, in one stage, depth x leaves room for all words that y does.
func (f *search) noWorse(x, y int32) bool { return x <= y || f.lengths.Max == NoMax }

func (f *search) advance() (a answer, done bool) {
	if f.goal != none {
		return answer{f.spell(), int64(f.visits[f.goal].depth), true}, true
	}
	if len(f.queue) == 0 {
		return answer{}, true
	}
	at := f.queue.pop(f.b)
	v := f.visits[at]
	f.deterministic = !f.nodes[v.term].forks && len(f.members(f.excluded(v.term))) <= 1
	switch {
	case f.isSubsumed(v):
	case f.method == antichain && f.nodes[v.term].forks:
		f.terms = f.alternatives(f.terms[:0], v.term)
		for _, t := range f.terms {
			f.offer(visit{t, at, none, v.depth})
		}
	default:
		f.moves = f.appendMoves(f.moves[:0], v.term, f.alphabet)
		for _, m := range f.moves {
			f.offer(visit{m.to, at, m.symbol, v.depth + 1})
		}
	}
	return answer{}, false
}

// discount favours the greedy search while it meets no sets of states. The antichain
// search would then only do the same work in another order.
func (f *search) discount() int64 {
	if f.method == greedy && f.deterministic && f.lengths.Min == 0 {
		return tuning.DeterministicLead
	}
	return 1
}

// offer queues v, unless it is known or can lead to no word.
func (f *search) offer(v visit) {
	f.b.Step(1)
	if f.goal != none || !f.mayFit(v.term, int64(v.depth), f.lengths) {
		return
	}
	if i, seen := f.seen.Get(int32(v.term), f.stage(v.depth)); !seen {
		f.seen.Put(f.b, int32(v.term), f.stage(v.depth), int32(len(f.depths)))
		f.depths = budget.Append(f.b, f.depths, v.depth)
	} else if f.noWorse(f.depths[i], v.depth) {
		return
	} else {
		f.depths[i] = v.depth
	}
	at := int32(len(f.visits))
	f.visits = budget.Append(f.b, f.visits, v)
	if f.accepts(v.term) && f.lengths.Has(int64(v.depth)) {
		f.goal = at
	}
	f.queue.push(f.b, entry{f.rank(v), at})
}

// rank returns the place of v in the queue. The antichain search is A*. Among equals,
// a smaller excluded set comes first: it has more words, and may subsume the others.
func (f *search) rank(v visit) uint64 {
	n := &f.nodes[v.term]
	estimate := add(v.depth, n.least)
	if f.method == greedy {
		missing := min(f.lengths.Min, unbounded/2) - int64(v.depth)
		estimate = add(n.distance, int32(max(missing, 0)))
	}
	var threads uint64
	if excluded := f.excluded(v.term); excluded != Empty {
		threads = 1 + uint64(f.nodes[excluded].slack)
	}
	return uint64(estimate)<<32 | threads
}

// isSubsumed reports whether a visit that was followed has all the words of v. If
// not, v joins the antichain.
func (f *search) isSubsumed(v visit) bool {
	required, excluded := f.required(v.term), f.excluded(v.term)
	chain, known := f.chains.Get(int32(required), f.stage(v.depth))
	if !known {
		chain = int32(len(f.latest))
		f.chains.Put(f.b, int32(required), f.stage(v.depth), chain)
		f.latest = budget.Append(f.b, f.latest, none)
	}
	signature := f.nodes[excluded].signature
	link := &f.latest[chain]
	for compared := 0; *link != none && compared < tuning.MaxComparedSubsets; compared++ {
		f.b.StepEvery(budget.ItemsPerStep, compared) // most end at the signatures
		old := &f.followed[*link]
		switch {
		case old.signature&^signature == 0 && f.noWorse(old.depth, v.depth) && f.includes(excluded, old.excluded):
			return true
		case signature&^old.signature == 0 && f.noWorse(v.depth, old.depth) && f.includes(old.excluded, excluded):
			*link = old.next
		default:
			link = &old.next
		}
	}
	f.followed = budget.Append(f.b, f.followed, followed{signature, excluded, v.depth, f.latest[chain]})
	f.latest[chain] = int32(len(f.followed) - 1)
	return false
}

// spell returns the word that led to the goal.
func (f *search) spell() []Symbol {
	word := budget.Make[Symbol](f.b, int(f.visits[f.goal].depth))
	for at := f.goal; at != none; at = f.visits[at].parent {
		if v := f.visits[at]; v.symbol != none {
			word[v.depth-1] = v.symbol
		}
	}
	return word
}
