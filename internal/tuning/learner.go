package tuning

// The restarts of the clause learner.
const (
	// ModeConflicts is the first turn of each of its two modes. The nth is n times as long.
	ModeConflicts = 1000
	// RecentGlueWindow and UsualGlueWindow are the numbers of learnt clauses that the two
	// averages of the glue reach back over.
	RecentGlueWindow = 1 << 5
	UsualGlueWindow  = 1 << 13
	// GlueMargin is how far the recent glue must be above the usual, so that noise alone
	// does not restart.
	GlueMargin = 1.1
	// FocusedInterval and StableInterval are the fewest conflicts between two restarts.
	FocusedInterval = 5
	StableInterval  = 256
	// FocusedDecay and StableDecay halve the weight of a conflict over the next 7, or 14.
	FocusedDecay = 0.9
	StableDecay  = 0.95
)

// The learnt clauses.
const (
	// FirstReduction is the conflicts before some are dropped. Each interval is
	// ReductionGrowth longer than the last, so that all that a proof needs is kept in the end.
	FirstReduction  = 1000
	ReductionGrowth = 100
	// KeptGlue is the most glue of a clause that is kept for ever, and GoodGlue that of one
	// which is kept while conflicts use it. Few others ever propagate again.
	KeptGlue = 2
	GoodGlue = 6
	// SearchPerVivification is how many steps of search pay for one of shortening clauses.
	SearchPerVivification = 10
)

// The closure of a graph of differences.
const (
	// ConflictsBeforeClosure spares easy problems its table. It is a power of two.
	ConflictsBeforeClosure = 32
	// A closure is for a graph with atoms on MinPairsPerNumber pairs for each number, and on
	// one in MaxCellsPerPair of all pairs. Sparser ones, as from model checking, are
	// quicker without.
	MinPairsPerNumber = 3
	MaxCellsPerPair   = 64
	// MaxClosureNumbers have a table of 16 MiB, and MaxClosureChanges take 48 MiB.
	MaxClosureNumbers = 1 << 10
	MaxClosureChanges = 1 << 21
)

// Counting and optimising.
const (
	// ConflictsBeforeCores is the first turn of plain search, in which it meets a loose cap.
	ConflictsBeforeCores = 64
	// MinBlamePerConflict is the literals of explanations that a sum must have given for
	// each conflict of such a turn. With fewer, the difficulty lies elsewhere.
	MinBlamePerConflict = 4
	// MaxClauseAmongCores is the longest learnt clause that is kept when cores are sought.
	// Longer ones mostly repeat the cap, and would make the cores as long.
	MaxClauseAmongCores = 16
	// CoresShare is how many times longer the search for cores goes on. It alone can
	// refute a tight cap on a long sum.
	CoresShare = 4
	// A core of fewer than MinCoreToMinimize literals seldom has a smaller one, and one of
	// more than MaxCoreToMinimize takes too long, since the work is quadratic.
	MinCoreToMinimize = 4
	MaxCoreToMinimize = 128
	// MaxUnaryCount bounds the operands times the constant of a count that becomes shapes in
	// unary. Those keep the polarity of each operand, but binary ones are far fewer.
	MaxUnaryCount = 1 << 10
	// GainsBeforeUnbounded is how often an optimiser doubles its stride before it first
	// asks whether there is no end. Most goals have reached theirs by then.
	GainsBeforeUnbounded = 4
)
