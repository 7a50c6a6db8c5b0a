package regular

import (
	"github.com/selkie-solver/selkie/internal/nfa"
	"github.com/selkie-solver/selkie/internal/pattern"
	"github.com/selkie-solver/selkie/internal/sat"
)

// A class is some strings that must be equal, and what the literals say about them.
type class struct {
	alphabet pattern.Alphabet
	members  []*member // each after its parent
	matches  []fact
	unequal  []link // to other classes

	word  []pattern.Symbol
	found bool
}

// A member is a string that the literals speak of.
type member struct {
	String
	class   *class
	links   []link // of the equalities and the disequalities that it is in
	matches []fact

	// The members of a class form a tree, whose edges are equalities.
	parent *member
	edge   sat.Lit
	depth  int
}

// A link is a true literal that compares two strings.
type link struct {
	lit      sat.Lit
	from, to *member
}

// A fact is a true literal, which keeps a string within a language and some lengths.
type fact struct {
	on      *member
	term    nfa.Term
	lengths nfa.Lengths
	lit     sat.Lit // unless it is about the lengths, whose literals are made when needed
}

// memberSteps is about what it takes to set up a member, and its class.
const memberSteps = 8

// classes returns the classes of the strings that some true literals speak of.
func (t *Theory) classes(lits []sat.Lit) (classes []*class) {
	members := t.members(lits)
	for _, root := range members {
		if root.class != nil {
			continue
		}
		c := &class{alphabet: t.strings[root.String].alphabet, members: []*member{root}}
		root.class = c
		for i := 0; i < len(c.members); i++ {
			m := c.members[i]
			c.matches = append(c.matches, m.matches...)
			for _, l := range m.links {
				switch {
				case l.lit.Negated():
					c.unequal = append(c.unequal, l)
				case l.to.class == nil:
					l.to.class, l.to.parent, l.to.edge, l.to.depth = c, m, l.lit, m.depth+1
					c.members = append(c.members, l.to)
				}
			}
		}
		classes = append(classes, c)
	}
	return classes
}

// members returns the strings that some true literals speak of, each with its own.
func (t *Theory) members(lits []sat.Lit) (members []*member) {
	byString := map[String]*member{}
	memberOf := func(x String) *member {
		m := byString[x]
		if m == nil {
			t.b.Step(memberSteps + len(t.strings[x].cases))
			m = &member{String: x}
			for _, l := range t.strings[x].cases {
				m.matches = append(m.matches, t.factOf(m, l.NotIf(!t.solver.Holds(l))))
			}
			byString[x] = m
			members = append(members, m)
		}
		return m
	}
	for _, l := range lits {
		t.b.Step(2)
		a := t.atoms[l.Var()]
		x := memberOf(a.X)
		if a.Y == None {
			x.matches = append(x.matches, t.factOf(x, l))
			continue
		}
		y := memberOf(a.Y)
		x.links = append(x.links, link{l, x, y})
		y.links = append(y.links, link{l, y, x})
	}
	return members
}

func (t *Theory) factOf(m *member, l sat.Lit) fact {
	term := t.atoms[l.Var()].term
	if l.Negated() {
		term = t.store.Complement(term)
	}
	return fact{m, term, nfa.AnyLength(), l}
}

// appendPath appends the negations of the equalities between two members of a class.
func (t *Theory) appendPath(clause []sat.Lit, x, y *member) []sat.Lit {
	for x != y {
		t.b.Step(1)
		if x.depth < y.depth {
			x, y = y, x
		}
		clause = append(clause, x.edge.Not())
		x = x.parent
	}
	return clause
}
