package tuning

// Lowering (package lower).
const (
	// MinLadder is the least depth that is worth balancing. Below it the square is small,
	// and the user's own grouping is more likely to mean something.
	MinLadder = 64
	// ShortLadder rungs keep the user's grouping, which copies no condition.
	ShortLadder = 8
	// A shape shares its parts up to renaming, so its circuit can be exponentially larger.
	// The leaves of a formula may take MinLeafSteps, under a millisecond, and LeafTimesLowering
	// times the steps of their shapes.
	MinLeafSteps      = 1 << 14
	LeafTimesLowering = 2
	// MaxCopying bounds the steps of opening calls and quantifiers, since calls within calls
	// have exponentially many copies. It is some tenths of a second. Beside the atoms of a
	// theory, leaves get as much.
	MaxCopying = 1 << 22
)

// Sets and quantifiers under clause learning (package smt).
const (
	// MaxEvaluatedHeight is the deepest nesting of quantifiers that is evaluated. Each level
	// multiplies the cost by the number of breakpoints.
	MaxEvaluatedHeight = 4
	// A smaller shape than MinClassified, or MinEncoded, is quicker to walk again than to look up.
	MinClassified = 8
	MinEncoded    = 16
	// MaxFlattenedDepth keeps near the top a walk that does not notice sharing.
	MaxFlattenedDepth = 3
	// FirstNonlocalRounds is the rounds of instances that are not local after which the
	// automata are first asked. Most quantifiers that instances can settle need fewer.
	FirstNonlocalRounds = 8
	// MinAutomataSteps is the least that a question to them gets: a millisecond or so.
	MinAutomataSteps = 1 << 15
	// SmallConstant is the largest constant that they see at first. If that is not enough,
	// it grows by the factor ConstantGrowth.
	SmallConstant  = 1 << 6
	ConstantGrowth = 8
)
