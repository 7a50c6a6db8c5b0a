package counting

// Core-guided search, by the method that MaxSAT solvers call OLL.
//
// To meet a cap on a sum, assume that all its terms are false. If that has no model,
// the failed assumptions are a core: one of them must be true. The sum is rewritten
// in terms of how many are. With the core {a, b},
//
//	3a + 2b + c    becomes    a + c + 2·[a + b ≥ 1] + 2·[a + b ≥ 2]
//
// The first new term is known to hold, so its weight is paid, and the search goes on
// with the others assumed false. It ends with a model whose sum is the least there
// is, or when more is paid than the cap allows. Meanwhile the bounds on the sum itself
// are lifted, since refutations that use them have large cores.
//
// The rewriting holds under any assumptions, so it is kept for later searches.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A rewriting is terms that add up to no more than a side.
type rewriting struct {
	terms  []softTerm
	places map[sat.Lit]int // in terms
	cores  []*core
}

type softTerm struct {
	Term
	core *core // whose latest atom it is, or nil
}

// A core is a count that has taken a weight from each of its literals. Its atoms are
// terms of that weight, but each only once the one before may be true.
type core struct {
	count  *sum
	weight int64
}

// A descent is one search for the least weight of a side.
type descent struct {
	*Theory
	*rewriting
	given []sat.Lit // the assumptions of Solve
	bound sat.Lit   // which follows from those
	cap   int64

	paid   map[sat.Lit]bool // the terms that follow from them
	weight int64            // of those
	ended  bool

	// Only the first so many terms are assumed, and only those of at least this
	// weight. So cores are disjoint for as long as there are such, and heavy ones come first.
	admitted int
	stratum  int64
}

func (t *Theory) newDescent(s *side, given []sat.Lit) *descent {
	if s.rewriting == nil {
		s.rewriting = &rewriting{places: map[sat.Lit]int{}}
		for _, term := range s.sum.terms {
			s.rewriting.add(t.budget(), softTerm{Term: Term{term.Lit.NotIf(s.negated), term.Weight}})
		}
	}
	return &descent{
		Theory:    t,
		rewriting: s.rewriting,
		given:     given,
		bound:     s.bound,
		cap:       s.cap,
		paid:      map[sat.Lit]bool{},
		admitted:  len(s.rewriting.terms),
		stratum:   uncapped,
	}
}

func (r *rewriting) add(b *budget.Budget, term softTerm) {
	b.Step(1)
	b.Alloc(termBytes)
	r.places[term.Lit] = len(r.terms)
	r.terms = append(r.terms, term)
}

// run goes on for about so many steps, or until one search has had so many conflicts.
// It reports whether it has ended with a model, apart from the bounds on the sum.
func (d *descent) run(steps, conflicts int64) (found bool) {
	for end := d.budget().Steps() + steps; d.budget().Steps() <= end; {
		open, heaviestLeft := d.open()
		if d.weight > d.cap {
			d.conclude()
			break
		}
		switch outcome, core := d.refute(conflicts, open); {
		case outcome == sat.Undecided:
			return false
		case len(core) > 0:
			d.relax(d.minimize(core))
		case outcome == sat.Unsatisfiable || heaviestLeft == 0:
			d.ended = true
			return outcome == sat.Satisfiable
		case d.admitted < len(d.terms):
			d.admitted = len(d.terms)
		default:
			d.stratum = (heaviestLeft + 1) / 2
		}
	}
	return false
}

// open returns the terms to assume false, and the greatest weight among the others
// that are not paid.
func (d *descent) open() (lits []sat.Lit, heaviestLeft int64) {
	for i := 0; i < len(d.terms); i++ { // paying may add a term
		switch term := d.terms[i]; {
		case term.Weight == 0 || d.paid[term.Lit]:
		case d.solver.Fixed(term.Lit):
			d.pay(term.Lit)
		case i < d.admitted && term.Weight >= d.stratum:
			lits = append(lits, term.Lit)
		default:
			heaviestLeft = max(heaviestLeft, term.Weight)
		}
	}
	d.budget().Scan(len(d.terms))
	return lits, heaviestLeft
}

// refute searches with lits false. If they are to blame that there is no model, it
// returns a core among them.
func (d *descent) refute(conflicts int64, lits []sat.Lit) (outcome sat.Outcome, core []sat.Lit) {
	d.budget().Scan(len(lits))
	group := make([]sat.Lit, len(lits))
	for i, l := range lits {
		group[i] = l.Not()
	}
	outcome, denial := d.port.Search(conflicts, d.given, group)
	budget.Sort(d.budget(), denial)
	for _, l := range lits {
		if _, found := slices.BinarySearch(denial, l); found {
			core = append(core, l)
		}
	}
	return outcome, core
}

// onlyPropagation is a limit on conflicts that ends a search before its first guess.
const onlyPropagation = -1

// minimize drops the literals of a core without which propagation still refutes it.
// It tries the light ones first.
func (d *descent) minimize(core []sat.Lit) []sat.Lit {
	if len(core) < tuning.MinCoreToMinimize || len(core) > tuning.MaxCoreToMinimize {
		return core
	}
	slices.SortStableFunc(core, func(x, y sat.Lit) int { return heavierFirst(d.term(x).Term, d.term(y).Term) })
	for i := len(core) - 1; i >= 0 && len(core) > 1; i = min(i, len(core)) - 1 {
		if _, part := d.refute(onlyPropagation, slices.Concat(core[:i], core[i+1:])); len(part) > 0 {
			core = part
		}
	}
	return core
}

func (r *rewriting) term(l sat.Lit) *softTerm { return &r.terms[r.places[l]] }

// relax rewrites the terms by a core, and pays for it.
func (d *descent) relax(lits []sat.Lit) {
	if len(lits) == 1 {
		d.pay(lits[0])
		return
	}
	c := &core{weight: uncapped}
	var ones []Term
	for _, l := range lits {
		c.weight = min(c.weight, d.term(l).Weight)
		ones = append(ones, Term{l, 1})
	}
	for _, l := range lits {
		d.term(l).Weight -= c.weight
		d.allow(l)
	}
	c.count = d.newSum(ones)
	c.count.ofCore = true
	d.cores = append(d.cores, c)
	d.extend(c)
	first := c.count.atoms[0].lit
	d.refute(onlyPropagation, []sat.Lit{first}) // so that the solver learns that it holds
	d.pay(first)
}

func (d *descent) pay(l sat.Lit) {
	d.paid[l] = true
	d.weight += d.term(l).Weight
	d.allow(l)
}

// allow is called when a term may be true. If it is the latest atom of a core, the
// next one becomes a term.
func (d *descent) allow(l sat.Lit) {
	if c := d.term(l).core; c != nil {
		d.term(l).core = nil
		d.extend(c)
	}
}

func (d *descent) extend(c *core) {
	if k := int64(len(c.count.atoms)) + 1; k <= c.count.total {
		d.add(d.budget(), softTerm{Term{d.atom(c.count, k), c.weight}, c})
	}
}

// conclude adds the lemma that the paid terms break the bound.
func (d *descent) conclude() {
	clause := []sat.Lit{d.bound.Not()}
	for _, term := range d.terms {
		if d.paid[term.Lit] {
			clause = append(clause, term.Lit.Not())
		}
	}
	d.certificate = certificate{bounds: [2]sat.Lit{d.bound}, cores: d.cores}
	d.port.Lemma(clause...)
	d.ended = true
}
