package tuning

// Simplifying machine words (package word).
const (
	// MaxMonomials keeps a long chain of sums from taking quadratic time. A term with a
	// longer linear form counts as a variable.
	MaxMonomials = 32
	// MaxSpeltMonomials is the longest form that replaces a sum in which a term occurs
	// twice. A longer one would lose more shared adders than it saves.
	MaxSpeltMonomials = 3
	// MaxExpandedProducts bounds the multiplying out of two sums. Each product is a term.
	MaxExpandedProducts = 8
	// MaxSortedFactors is the longest product that is put in order. Repeated squaring
	// doubles the factors each time.
	MaxSortedFactors = 4
	// MaxMergedConjuncts is the longest bitwise conjunction that is merged into another, so
	// that a chain of them is not quadratic.
	MaxMergedConjuncts = 4
	// MaxWordRounds bounds the passes in which facts simplify each other. Two comparisons
	// can narrow each other's intervals by one value a pass.
	MaxWordRounds = 8
)

// The local search on machine words (package local).
const (
	// LocalStepsPerBit gives the search about half of what building the gates would cost.
	LocalStepsPerBit = 4
	// LocalNoise is the n such that one move in n takes an operand that has no solution,
	// although the other has. Without that, two facts can undo each other for ever.
	LocalNoise = 8
)

// Refining machine words (package words).
const (
	// CheapAdders is the full adders, as in four sums of 64 bits, up to which a product
	// is not worth deferring.
	CheapAdders = 256
	// MaxValueLemmas is how often a deferred operation is told its value on the operands at
	// hand before it gets its circuit. Where there are many models, the next is often right.
	MaxValueLemmas = 4
	// MaxPartners is the number of earlier operations with which one shares laws, so that
	// those are not quadratic.
	MaxPartners = 8
	// ExtremesFirst is the number of a quantifier's instances that prefer 0 and all ones to
	// a solution. Those settle a body that is monotone or bitwise, and add no gates.
	ExtremesFirst = 2
	// MaxSolutions bounds the solutions that are tried for one variable. Each takes a pass
	// over the body, or a search if that has quantifiers.
	MaxSolutions = 12
)

// Words in the planner (packages wordexpr and plan).
const (
	// MaxWordCopies bounds the expressions that are translated under binders, since calls
	// within calls have exponentially many. It is some tenths of a second.
	MaxWordCopies = 1 << 20
	// KeptCircuitTurns is the turns after which a question on words leaves the circuit of
	// its assertions, to be simplified with them. The second is about a million steps.
	KeptCircuitTurns = 2
)
