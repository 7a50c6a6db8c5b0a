package tuning

// Patterns and strings (packages nfa and regular, and their lowering).
const (
	// PatternTurn is the steps in a turn of each search for a word. An easy query ends in
	// the first, and so sets up only one search.
	PatternTurn = 1 << 10
	// DeterministicLead is how many times the steps of the antichain search the greedy one
	// gets where the two differ only in their order.
	DeterministicLead = 8
	// MaxComparedSubsets bounds the members of an antichain that a new state is compared
	// with, the latest first. It keeps the work linear where no set includes another.
	MaxComparedSubsets = 256
	// MaxComparedCounts bounds the members of a union, on each side of a term's place,
	// that may cover it. They stand in the order of their counts.
	MaxComparedCounts = 2
	// MaxCoverDepth is how far into two terms that comparison looks. A count that has
	// begun to run is at the front.
	MaxCoverDepth = 6
	// MinTrie is the least number of separate patterns, each with a star in front, that a
	// search makes a trie of before it starts. Fewer are as quickly derived one by one.
	MinTrie = 16
	// MinOverlap is how far a text must overlap itself to be looked for by one state that
	// falls back. With less, a thread for each start costs little and suits antichains.
	MinOverlap = 16
	// ReadableSteps is what each try for a more readable word may take, beyond twice the
	// steps of the first word: a few milliseconds.
	ReadableSteps = 1 << 17

	// MinUnitedPatterns is the least number of patterns in a disjunction that become one
	// atom. A clause of fewer stays one that the clause learner can resolve on.
	MinUnitedPatterns = 4
	// PatternShrinkSteps, a millisecond or so, and ShrinkStepsPerFact are what shrinking a
	// conflict may take, beyond twice the steps of finding it. Each fact is in a few dozen
	// of the parts that are tried.
	PatternShrinkSteps, ShrinkStepsPerFact = 1 << 15, 1 << 8
	// CheapConflict is the steps of a conflict of two facts that is not worth shrinking.
	CheapConflict = 1 << 12
	// MaxSuspects is how many facts are picked by words that break them, before a conflict
	// is shrunk from all its facts. Most conflicts have two or three.
	MaxSuspects = 6
	// FirstLengthGaps is the number of lemmas about lengths after which the automata get
	// their first turn. Lengths that can meet mostly do so within a few.
	FirstLengthGaps = 32
	// MaxInheritedPatterns is the most bytes of automata that a solver's new circuit takes
	// over from its last: thousands of patterns, and no reason to run out of memory.
	MaxInheritedPatterns = 16 << 20
)
