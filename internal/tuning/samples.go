package tuning

// Listing and drawing models (package ws1s).
const (
	// HugeConstant is where the automaton of a constant, which has a state for each
	// number below it, takes longer to build than hundreds of questions take to answer.
	HugeConstant = 1 << 16
	// FirstAutomatonSteps is the first attempt at the automaton of a formula with such a
	// constant, which the rewrites may remove: some milliseconds. LastAutomatonSteps bounds
	// later attempts to some seconds.
	FirstAutomatonSteps, LastAutomatonSteps = 1 << 17, 1 << 25

	// UniformSteps bounds the attempt at an automaton to a fraction of a second.
	UniformSteps = 1 << 22
	// MaxCensusCells bounds a census to 32 MiB.
	MaxCensusCells = 1 << 22
	// UsualSizes is how many sizes of models are counted where not all can be. That is
	// enough for integers beyond 64 bits, and for strings of a line.
	UsualSizes = 128

	// MaxProposedVariables bounds the questions of a guided draw, however many variables
	// there are, and MaxProposedMembers those about one set.
	MaxProposedVariables, MaxProposedMembers = 16, 8
	// NearbyPositions is how far from a number of the model a set is changed.
	NearbyPositions = 64
	// ProposalSteps is what a proposal may take beyond a few times the first question:
	// some milliseconds.
	ProposalSteps = 1 << 18
	// FlipSteps is what all the flips of a draw may take, about a millisecond.
	FlipSteps = 1 << 16
)
