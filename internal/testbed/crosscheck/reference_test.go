package crosscheck

// The independent answer to a run of assertions. A formula here is a conjunction of
// constraints "at least k of these literals", and each atom belongs to a site: a few
// atoms that share variables with no others. For each truth assignment to its atoms, a
// site knows the length of the shortest model, from an oracle or by enumeration. So
// what remains is a propositional problem, for the textbook's DPLL.

import (
	"cmp"
	"maps"
	"slices"

	"github.com/selkie-solver/selkie/ws1s"
)

// noModel is the length for a truth assignment that no values have.
const noModel = -1

// A site is some atoms over variables of their own.
type site struct {
	atoms []*atom
	given int // how many of the first atoms must always be asserted
	// lengths is by truth assignment, in which atom i is bit i.
	lengths []int
}

type atom struct {
	formula ws1s.Formula
	holds   func(*ws1s.Model) bool // uses no engine
	site    *site                  // nil for a Boolean
}

type literal struct {
	*atom
	negated bool
}

func (l literal) not() literal { return literal{l.atom, !l.negated} }

// A constraint says that at least so many of its literals hold.
type constraint struct {
	least    int
	literals []literal
}

func clause(literals ...literal) constraint { return constraint{1, literals} }

func (c constraint) holds(m *ws1s.Model) bool {
	count := 0
	for _, l := range c.literals {
		if l.holds(m) != l.negated {
			count++
		}
	}
	return count >= c.least
}

// shortest returns the least length of a model of the constraints, or noModel.
func shortest(constraints []constraint) int {
	longest := 0
	for _, part := range components(constraints) {
		lengths := map[int]bool{0: true}
		for _, s := range sitesOf(part) {
			for _, n := range s.lengths {
				lengths[max(n, 0)] = true
			}
		}
		ascending := slices.Sorted(maps.Keys(lengths))
		if !satisfiable(part, slices.Max(ascending)) {
			return noModel
		}
		last := len(ascending) - 1
		for last > 0 && satisfiable(part, ascending[last-1]) {
			last--
		}
		longest = max(longest, ascending[last])
	}
	return longest
}

// components splits constraints into parts that share no Boolean and no site, the smallest first.
func components(constraints []constraint) (parts [][]constraint) {
	parent := map[*atom]*atom{}
	var root func(a *atom) *atom
	root = func(a *atom) *atom {
		if a.site != nil {
			a = a.site.atoms[0]
		}
		if parent[a] == nil {
			return a
		}
		parent[a] = root(parent[a])
		return parent[a]
	}
	for _, c := range constraints {
		for _, l := range c.literals {
			if first, other := root(c.literals[0].atom), root(l.atom); first != other {
				parent[other] = first
			}
		}
	}
	index := map[*atom]int{}
	for _, c := range constraints {
		r := root(c.literals[0].atom)
		if _, known := index[r]; !known {
			index[r] = len(parts)
			parts = append(parts, nil)
		}
		parts[index[r]] = append(parts[index[r]], c)
	}
	slices.SortStableFunc(parts, func(p, q []constraint) int { return cmp.Compare(len(p), len(q)) })
	return parts
}

func sitesOf(constraints []constraint) (sites []*site) {
	for _, c := range constraints {
		for _, l := range c.literals {
			if l.site != nil && !slices.Contains(sites, l.site) {
				sites = append(sites, l.site)
			}
		}
	}
	return sites
}

// satisfiable reports whether the constraints have a model of at most the given length.
func satisfiable(constraints []constraint, length int) bool {
	constraints = slices.Clip(constraints)
	for _, s := range sitesOf(constraints) {
		for assignment, n := range s.lengths {
			if n != noModel && n <= length {
				continue
			}
			var other []literal
			for i, a := range s.atoms {
				other = append(other, literal{a, assignment>>i&1 == 1})
			}
			constraints = append(constraints, clause(other...))
		}
	}
	return newDPLL(constraints).search()
}

// A dpll numbers the literals, so that the negation of l is l^1.
type dpll struct {
	constraints []numbered
	holds       []bool // by literal
	trail       []int
}

type numbered struct {
	least    int
	literals []int
}

func newDPLL(constraints []constraint) *dpll {
	d, index := new(dpll), map[*atom]int{}
	for _, c := range constraints {
		n := numbered{least: c.least}
		for _, l := range c.literals {
			if _, known := index[l.atom]; !known {
				index[l.atom] = 2 * len(index)
			}
			number := index[l.atom]
			if l.negated {
				number++
			}
			n.literals = append(n.literals, number)
		}
		d.constraints = append(d.constraints, n)
	}
	d.holds = make([]bool, 2*len(index))
	return d
}

// search reports whether the assignment can be completed. If not, it leaves that as it was.
func (d *dpll) search() bool {
	start := len(d.trail)
	for {
		next, slack := d.tightest()
		if next < 0 && slack >= 0 {
			return true
		}
		if slack < 0 {
			break
		}
		if slack > 0 {
			mark := len(d.trail)
			d.assign(next)
			if d.search() {
				return true
			}
			d.undo(mark)
			next ^= 1
		}
		d.assign(next)
	}
	d.undo(start)
	return false
}

// tightest returns an open literal of the unmet constraint that can spare the fewest,
// and how many that is. Without an unmet constraint the literal is -1.
func (d *dpll) tightest() (next, slack int) {
	next = -1
	for _, c := range d.constraints {
		missing, open, candidate := c.least, 0, -1
		for _, l := range c.literals {
			if d.holds[l] {
				missing--
			} else if !d.holds[l^1] {
				open++
				candidate = l
			}
		}
		switch {
		case missing <= 0:
		case open <= missing:
			return candidate, open - missing
		case next < 0 || open-missing < slack:
			next, slack = candidate, open-missing
		}
	}
	return next, slack
}

func (d *dpll) assign(l int) {
	d.holds[l] = true
	d.trail = append(d.trail, l)
}

func (d *dpll) undo(mark int) {
	for _, l := range d.trail[mark:] {
		d.holds[l] = false
	}
	d.trail = d.trail[:mark]
}
