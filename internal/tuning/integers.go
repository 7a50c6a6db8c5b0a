package tuning

// The simplex.
const (
	// GreedyPivots is the number of pivots for each variable after which a repair turns to
	// Bland's rule, which is slow.
	GreedyPivots = 4
	// LeavingCandidates is the most rows that are compared for a pivot. Dense problems have
	// fewer to repair, and the pivots of sparse ones are too cheap to be worth more.
	LeavingCandidates = 48
	// LongestImplyingForm is the most terms of a form that is asked for bounds. A longer one
	// seldom has any, and makes a long clause if it does.
	LongestImplyingForm = 64
	// PlainSplits is the number of splits on single variables before the first lattice.
	PlainSplits = 2
	// ReductionSteps is what the first reduction of a lattice may take, and each later one
	// more. It is enough for a dozen variables of 64 bits.
	ReductionSteps = 1 << 16
	// SplitsBeforePause is a number of splits that few problems need. Then the automata get a turn.
	SplitsBeforePause = 1 << 10
)

// Choices between integers.
const (
	// ChoiceValues is the most values that a choice lists, and so may be lifted for. Each may
	// cost it a gate. The program counters of model checkers have some hundreds.
	ChoiceValues = 1 << 10
	// OrderedValues is the most values of a choice that is described by a literal for each,
	// when it is part of a sum.
	OrderedValues = 1 << 4
	// SplitChoices is the most choices in an atom that is split by their values: enough to
	// compare two. The cases of more multiply.
	SplitChoices = 2
	// CopiedTerms is the longest sum that is copied into those that hold it, since a chain of n
	// sums has n² terms.
	CopiedTerms = 1 << 8
)

// Model-based projection.
const (
	// ShadowGrowth is the most constraints by which the removal of a variable may lengthen a
	// conjunction. Beyond that, the model picks one of its bounds.
	ShadowGrowth = 4
	// QuantifierCost is the number of atoms that an implicant takes rather than a quantifier,
	// which needs a search.
	QuantifierCost = 1 << 6
)
