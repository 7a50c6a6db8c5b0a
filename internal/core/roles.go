package core

// A role says how a formula depends on a variable. It is a set of the bits below.
// False is less than true, numbers are ordered by size, and sets by inclusion.
type role uint8

const (
	positive role = 1 << iota // somewhere a larger value can make the formula true
	negative                  // somewhere a larger value can make it false
	tested                    // a number stands in a membership, or under a quantifier over numbers
	related                   // a set is an operand of a relation

	mixed = positive | negative
)

// polarity returns positive, negative or mixed.
func (r role) polarity() role { return r & mixed }

// negateIf returns, if neg is set, the role in the negated formula.
func (r role) negateIf(neg bool) role {
	if neg && r.polarity() != mixed {
		return r ^ mixed
	}
	return r
}

// atomRoles holds the roles of the parameters of each atom but Related.
var atomRoles = [...][]role{
	Bool:    {positive},
	AtMost:  {negative},
	At:      {mixed},
	Less:    {negative, positive},
	Equal:   {mixed, mixed},
	Has:     {positive},
	In:      {mixed | tested, positive},
	HasUpTo: {positive},
	InUpTo:  {negative | tested, positive},
}

// rolesOf returns the role of each parameter of s, which is none of those atoms. It
// fills roles, which has one more place, for a bound variable.
func rolesOf(s *Shape, roles []role) []role {
	for _, kid := range s.Kids {
		for i, v := range kid.Args {
			roles[v.Index()] |= kid.roles[i].negateIf(kid.Neg)
		}
	}
	var shared role
	switch {
	case s.Op == Related:
		shared = mixed | related
	case s.Op == Iff:
		shared = mixed
	case s.Op == Exists && s.Bound.Sort() == SortNumber:
		shared = tested
	}
	for i := range roles {
		roles[i] |= shared
	}
	return roles[:len(s.Params)]
}
