package dfa

// A step is about one operation on a hash table. These weights count other work in
// that unit, so that methods and strategies which take turns get equal time.
const (
	setupSteps     = 32 // to start an operation, however small its operands
	lookupsPerStep = 4  // reads or writes at scattered places of an array
	scansPerStep   = 8  // turns of a short loop that goes through arrays in order
	wordsPerStep   = 32 // words of a bit set that are combined or compared
)

// batch is the most turns of a tight loop that are counted at once, after which the
// budget gets its chance to stop it.
const batch = 1 << 10

// maxStates bounds the automata that are built from a constant, which have up to
// three nodes for each state.
const maxStates = 1 << 29
