package tuning

// Skeletons, and the searches on them (packages skeleton, forward and ic3).
const (
	// MaxOpenedQuantifiers bounds the quantifiers that become free tracks. A search picks
	// those bit by bit, but each lengthens every letter.
	MaxOpenedQuantifiers = 32
	// MaxShortWord is the longest word that is looked for on its own. After a few letters
	// the automata have as many states as ever.
	MaxShortWord = 2
	// MaxComparedResiduals bounds the members of an antichain that a residual is compared
	// with, the latest first. Where little is subsumed, more would be quadratic.
	MaxComparedResiduals = 64
	// MaxPlainDisjunctions is the most disjunctions of plain states that are split into
	// cases. They are deterministic already, and splitting more only multiplies them.
	MaxPlainDisjunctions = 2
	// SmallOperation, in steps, and SmallAutomaton, in states and nodes, bound an
	// automaton that IC3 could do without. Each of its queries visits every node.
	SmallOperation, SmallAutomaton = 1 << 11, 1 << 7
)

// Language terms (packages lazy and backward).
const (
	// StarStride lets a small star finish at once: approximating it would save nothing.
	StarStride = 1 << 14
	// ProvisionalFraction shortens the stride of a star whose operand is only
	// approximated, since a better approximation may make that work needless.
	ProvisionalFraction = 4
	// RecentTasks is the number of the latest entries that a star's new task is compared
	// with. They come from nearly the same terms, and are the likeliest to compare.
	// Comparing with all would be quadratic in the tasks, most of which a search that
	// succeeds never takes up, so that is left for the members that it does unfold.
	RecentTasks = 16
	// MaxFlattened is the most operands that a meet hands up to an enclosing one. Without
	// a bound, a long chain of meets would take quadratic space.
	MaxFlattened = 64
	// MaxRequiredNumbers bounds the passes over one automaton for the numbers that it
	// requires. The others only go unnoticed in the lengths.
	MaxRequiredNumbers = 8
	// SubsumptionSlotsPerTerm sizes the cache of subsumption up to SubsumptionSlots, or
	// 128 KiB. Nearly all hits are on recent tests, so a cache that outgrows the
	// processor's costs more than it saves.
	SubsumptionSlotsPerTerm, SubsumptionSlots = 4, 1 << 14
	// TermsPerSubsumptionSlot sizes it beyond that, at a negligible part of the memory.
	TermsPerSubsumptionSlot = 32
)
