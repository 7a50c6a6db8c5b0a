package tuning

// The strides of a race, in steps (package race).
const (
	// MinStride makes a stride a hundred times as long as a meeting takes.
	MinStride = 1 << 14
	// MaxStride keeps the meetings, at which progress is reported, milliseconds apart.
	MaxStride = 1 << 20
	// StrideFraction makes a stride an eighth of the steps so far, which bounds both the
	// number of meetings and the work that is done after a lane has won.
	StrideFraction = 8
	// Grace is what an interrupted entrant gets. It is enough for all the propagation
	// after a decision of a clause learner, in all but very large problems.
	Grace = 1 << 15
)
