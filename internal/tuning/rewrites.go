package tuning

// Definitions and distribution (package core).
const (
	// MaxSubstitutionRounds bounds the rounds of definitions on one formula. A round
	// halves a chain of equalities, but can take a single step along a chain of
	// implications, and each costs the whole formula.
	MaxSubstitutionRounds = 24
	// MaxCopiedSize is the largest part of a formula to copy for the sake of one
	// definition. A copy no longer shares the automata of its original.
	MaxCopiedSize = 256
	// QuantifiedCopyFactor is how much more it weighs to copy a formula with
	// quantifiers, whose automata take subset constructions.
	QuantifiedCopyFactor = 8
	// MaxConstantElement bounds a constant set that is put in for its variable. An
	// enumeration fits, and so does the set in a word. The automaton of each membership
	// then counts that far.
	MaxConstantElement = 63
	// StepsPerCopy is ample for making one small sub-formula again.
	StepsPerCopy = 64
	// OperandsPerCopy allows inlining one copy for so many operands that were written.
	// That is enough for any body that does not itself consist of copies.
	OperandsPerCopy = 4
	// DistributionGrowth lets the copies of distribution come to a few times all that
	// was written, so that the work stays linear.
	DistributionGrowth = 4
	// FreeDistribution is a size of those copies that is negligible in any formula.
	FreeDistribution = 1 << 16
)

// The scopes of quantifiers (package core).
const (
	// RequeueVars and RequeueConjuncts bound a cluster that is cheap to measure again
	// each time that it shrinks.
	RequeueVars, RequeueConjuncts = 32, 8
	// MaxScannedConjuncts is the most conjuncts of one variable that are looked at for the
	// cluster of another. A variable in every conjunct would make the work quadratic.
	MaxScannedConjuncts = 1 << 8
	// SmallConjunct is a size at which a conjunct is cheap to add to any cluster.
	SmallConjunct = 16
	// MaxCareConjunctions is the most nested conjunctions of one conjunct that are
	// searched for care sets. What left an inner block leaves each outer one too, and
	// searching all of it each time would be quadratic in the depth.
	MaxCareConjunctions = 1 << 6
)

// The elimination of numbers (package core).
const (
	// FewBounds on one side of a number at most double the conjuncts when it goes.
	FewBounds = 2
	// MaxTestPointGrowth is the most by which test points may enlarge a formula unasked.
	// An outermost ∃ is better dropped than eliminated, and only the planner can tell.
	MaxTestPointGrowth = 64
	// LimitDepth is how deep a body is evaluated for large numbers. That walk does not
	// notice sharing, so it stays near the top.
	LimitDepth = 4
)

// The order of tracks (package core).
const (
	// ManyKids is the number of operands beyond which their written order is not trusted.
	ManyKids = 16
	// ChainMentions is the most operands that have a variable which links a chain: two,
	// or four if an ⇔ is spelt out.
	ChainMentions = 4
	// ManyCases have variables of their own that cost 2^8 nodes above their selectors.
	ManyCases = 8
	// MinArranged is the least number of variables whose order can be very bad.
	MinArranged = 12
	// MaxEdge is the most variables of a sub-formula that counts as one hyperedge, whatever is
	// in it. A diagram over so few is small in any order.
	MaxEdge = 4
	// EdgesPerVar keeps the hyperedges of a formula linear in its variables. Where there are
	// more, no order is narrow.
	EdgesPerVar = 48
	// HarmlessWidth is the mean width of a diagram, as a power of 2, up to which an order
	// is not worth the search for a better one.
	HarmlessWidth = 4
	// WidthMargin is the power of 2 by which a new order must be narrower, since the
	// widths are guesses.
	WidthMargin = 2
)
