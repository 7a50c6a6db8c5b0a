package tuning

// The race of the strategies for trees (package treeplan).
const (
	// TreeHeadStart is the steps that the narrowed formula has to itself. It wins most races,
	// and nearly all of those within this.
	TreeHeadStart = 1 << 21
	// NarrowedShare, WrittenShare and GuessShare divide the steps after that. A guess that is
	// right takes few.
	NarrowedShare, WrittenShare, GuessShare = 4, 4, 1
	// TreeCacheFraction is the part of the memory limit that the automata of a strategy may keep.
	TreeCacheFraction = 8
	// FirstTreePass is the steps that each case of a disjunction gets at first, and
	// TreePassGrowth their factor from pass to pass.
	FirstTreePass, TreePassGrowth = 1 << 13, 4
	// MaxSearchedNodes is the most free node variables whose product costs less than their
	// projections and the further stages.
	MaxSearchedNodes = 9
	// CheapProjection is the steps for which an outermost quantifier over sets is kept, for
	// the sake of a care set. They are lost if it takes more.
	CheapProjection = 1 << 17
)

// Care sets for trees (package treeplan). The weight of an automaton is its cells and nodes.
const (
	// LeastConfined is the weight below which an automaton is not worth making smaller.
	LeastConfined = 1000
	// CareRatio bounds the weight of the care sets of an automaton, in its own. Larger ones
	// seldom make it smaller.
	CareRatio = 2
	// MaxCareWeight bounds the weight of a care set, so that it stays a condition on the side.
	MaxCareWeight = 10_000
	// MeetStepsPerWeight bounds the product of two care sets, by the weight that it may have.
	MeetStepsPerWeight = 2
	// StepsPerWeight is what an operation may take whose result is no larger than its operand.
	StepsPerWeight = 32
	// LeastProjectionSteps is what any projection may take before care sets are tried on it.
	LeastProjectionSteps = 10_000
	// ConfinedShare is then their share of the steps, against 1 for the plain projection.
	ConfinedShare = 3
	// MaxKnownConjuncts and MaxCareSets bound the search for care sets, which is made for
	// each large automaton. The smallest conjuncts come first.
	MaxKnownConjuncts, MaxCareSets = 256, 48
)

// The rewrites for trees (packages treecore and treelower).
const (
	// MaxTreeRounds bounds the rounds of definitions on one formula, each of which costs the
	// whole of it. A round halves a chain of equalities.
	MaxTreeRounds = 16
	// MaxCopiedTreeSize is the largest part of a formula to copy for the sake of a term or a
	// formula. A copy no longer shares the automata of its original.
	MaxCopiedTreeSize = 64
	// MaxInlinedSize is the largest formula to put in for a Boolean.
	MaxInlinedSize = 8
	// MaxInlinedPath is the longest path to put in. The automaton of x.w ∈ S remembers a bit
	// for each digit of w, while that of y = x.w ∧ y ∈ S has only a state for each.
	MaxInlinedPath = 2
	// MaxUnpinnedPath is the longest path from the root whose bits cost less than a variable.
	MaxUnpinnedPath = 6
	// MaxOpenedConjunctions is the most nested conjunctions that are taken apart at once.
	// Predicates can nest exponentially many different ones.
	MaxOpenedConjunctions = 1 << 12
)

// The check of a model of a formula about trees (package ws2s).
const (
	// LeastCheckSteps, and CheckStepsPerExpr for each sub-expression, go to its quantifiers,
	// and so does one step in CheckFraction of those that finding it took.
	LeastCheckSteps, CheckStepsPerExpr, CheckFraction = 1 << 13, 4, 64
)
