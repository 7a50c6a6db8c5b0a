package sat

// A Theory gives a meaning to some of the variables.
type Theory interface {
	// Assume takes the literals that have become true since the last call, all at
	// the current level. If the theory refutes what is now true, it returns a
	// clause that is valid and false. The solver then backtracks, or ends.
	Assume(lits []Lit) (conflict []Lit)
	// Push opens a level.
	Push()
	// Backtrack closes all but so many levels, and forgets their literals.
	Backtrack(levels int)
	// Suggest returns the literal of v that is easier to satisfy, if it knows one.
	Suggest(v Var) (Lit, bool)
}

// NoTheory is the theory in which variables have no further meaning.
type NoTheory struct{}

// Assume implements [Theory].
func (NoTheory) Assume([]Lit) []Lit { return nil }

// Push implements [Theory].
func (NoTheory) Push() {}

// Backtrack implements [Theory].
func (NoTheory) Backtrack(int) {}

// Suggest implements [Theory].
func (NoTheory) Suggest(Var) (Lit, bool) { return 0, false }
