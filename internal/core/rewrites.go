package core

import (
	"math/bits"
	"strings"
)

// A Rewrite is a set of the rules by which a [Builder] improves the formulas that
// it makes. None is needed for a right answer, so a test can turn off any of them.
//
// What cannot be turned off is the normal form: constants are folded, an atom has
// one spelling, and a quantifier binds a variable that occurs.
type Rewrite uint32

// The rewrites, each with its file.
const (
	// Repeats (connectives.go): A ∧ A is A, and A ∧ ¬A is false.
	Repeats Rewrite = 1 << iota
	// Intervals (intervals.go): comparisons of the same numbers in a conjunction are merged.
	Intervals
	// AntiPrenexing (exists.go): a conjunct without the variable leaves the quantifier.
	AntiPrenexing
	// Distribution (distribute.go): ∃ goes into a disjunction, past a few atoms.
	Distribution
	// EarlyQuantification (early.go): each variable of a block is bound over just the
	// conjuncts that mention it, narrowest first.
	EarlyQuantification
	// Commutation (commute.go): ∃ goes below another ∃, of whose body it needs only a part.
	Commutation
	// CareSets (caresets.go): a condition on sets also stays under the quantifier.
	CareSets
	// Equalities (definitions.go, constants.go): a variable that a conjunct defines is replaced.
	Equalities
	// Naming (inline.go): a formula that would be copied too often gets a Boolean.
	Naming
	// Monotonicity (definitions.go): a variable that can only hurt becomes 0, false
	// or empty, and a Boolean that can only help becomes true.
	Monotonicity
	// Bounds (bounds.go): a number that only stands between bounds disappears.
	Bounds
	// TestPoints (testpoints.go, compared.go): a number that is only compared becomes
	// a disjunction over a few of its values.
	TestPoints
	// Limit (limit.go): ∃x holds if its body does for all large x.
	Limit
	// Interleaving (order.go): variables that constrain each other get close tracks.
	Interleaving
	// Selectors (selectors.go): the few variables that most operands share get the first tracks.
	Selectors
	// Arrangement (arrange.go): an order of tracks that many small sub-formulas
	// span is laid out again.
	Arrangement

	// AllRewrites is the set of all of them.
	AllRewrites Rewrite = 1<<iota - 1
)

var rewriteNames = [...]string{
	"Repeats", "Intervals", "AntiPrenexing", "Distribution", "EarlyQuantification", "Commutation",
	"CareSets", "Equalities", "Naming", "Monotonicity", "Bounds", "TestPoints", "Limit",
	"Interleaving", "Selectors", "Arrangement",
}

// Each returns the members of r, one at a time.
func (r Rewrite) Each() []Rewrite {
	var members []Rewrite
	for ; r != 0; r &= r - 1 {
		members = append(members, r&-r)
	}
	return members
}

// String returns the names of the members of r, as in "EarlyQuantification|Limit".
func (r Rewrite) String() string {
	var names []string
	for _, member := range (r & AllRewrites).Each() {
		names = append(names, rewriteNames[bits.TrailingZeros32(uint32(member))])
	}
	return strings.Join(names, "|")
}

// Disable turns the rewrites in r off, and all others on. It does not undo what
// they have done to the formulas that c has made and remembers.
func (c *Builder) Disable(r Rewrite) { c.disabled = r }

// Uses reports whether the rewrite r is on.
func (c *Builder) Uses(r Rewrite) bool { return c.disabled&r == 0 }
