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
