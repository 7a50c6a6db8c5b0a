package tuning

// The race of a determinisation (package dfa).
const (
	// An operand of up to MaxUnracedDiagrams gets UnracedSteps without a race, whose setting
	// up would take as long as its subset construction.
	MaxUnracedDiagrams, UnracedSteps = 64, 1 << 10
	// LeastHeadStart and HeadStartPerDiagram are the steps that the subset construction
	// has to itself. One that stays near the size of its operands ends within them.
	LeastHeadStart, HeadStartPerDiagram = 1 << 13, 6
	// DeterminizeStride is half the least head start, so that the others join in time.
	DeterminizeStride = 1 << 12
	// SubsetsShare, ReversalShare and OneByOneShare divide the steps after that.
	// Projecting one track at a time wins least often.
	SubsetsShare, ReversalShare, OneByOneShare = 2, 2, 1
	// MaxLetterClasses is the most classes for which the double reversal's table may pay.
	// With more, diagrams share too much of the work that a table does for each.
	MaxLetterClasses = 1 << 9
)

// Minimisation (package dfa).
const (
	// BusyFraction makes a round busy if more than one state in so many leaves its class.
	// A pass over all states is then quicker than following the changes.
	BusyFraction = 16
	// BusySample is the number of states that must leave before their share means anything.
	BusySample = 4
	// MaxSlowRounds bounds the rounds in which few states leave, and about as many as in
	// the round before. A long chain has one for each state. By then the passes have cost
	// as much as the index with which partition refinement works only where labels change.
	MaxSlowRounds = 10
	// MaxMooreRounds is enough for classes that double in every third round.
	MaxMooreRounds = 96
	// SortCost is what sorting a node into a queue costs, in nodes of a pass over all.
	SortCost = 16
)

// The automata of formulas (packages search, explicit and buckets).
const (
	// MaxCachedOrders bounds the cached automata of one shape, which a look-up scans.
	MaxCachedOrders = 16
	// MaxGreedyFactors is the longest list of automata in which all pairs are compared
	// for the next product, which is cubic in all.
	MaxGreedyFactors = 48
	// LeastPairedFraction is the part of a longer list that must find partners by shared
	// tracks. With fewer, the list would shrink too slowly.
	LeastPairedFraction = 8
	// DisjointPenalty delays a product without a shared track, since it never shrinks.
	DisjointPenalty = 16
	// MaxWindowSize bounds a window as a tree, since it is built without the cache.
	MaxWindowSize = 32
	// MinWindows from one anchor are multiplied together. Fewer are as quick on their
	// own, and are cached.
	MinWindows = 8
	// RequeueInputs bounds a bucket that is cheap to measure again each time that it shrinks.
	RequeueInputs = 8
)
