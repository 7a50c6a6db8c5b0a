package budget

// A step is about one operation on a hash table, 10 to 50 ns. These weights count
// other work in that unit, so that the entrants of a race get equal time for equal steps.

// The amounts of cheap work that make one step.
const (
	TestsPerStep   = 2   // short tests that branch on what they look up
	ItemsPerStep   = 4   // items that are hashed, compared or looked up at scattered places
	ReadsPerStep   = 8   // items of an array that are read or copied in order
	EdgesPerStep   = 12  // edges that are followed into a bit set
	BitsPerStep    = 16  // members read from a bit set, or bytes that are hashed
	WordsPerStep   = 32  // words of a bit set that are combined, cleared or compared
	ClearedPerStep = 256 // bytes that are allocated and cleared
)

// The steps of larger pieces of work.
const (
	ObjectSteps = 4  // to make a small object, or to find it by a key of several parts
	RecordSteps = 8  // the same for an object with lists of its own, or a call of a user's function
	SquareSteps = 6  // to fill a square of 64 by 64 bits, transpose it and copy it out
	SetupSteps  = 32 // to start an operation on automata, however small its operands
)
