package tuning

// The passes over a question's goals (package plan).
const (
	// FirstRound is the steps that a search gets in the first pass: a fraction of a millisecond.
	FirstRound = 1 << 15
	// PassGrowth is large, since a pass that ends loses only its last operation.
	PassGrowth = 8
	// TurnGrowth makes all earlier turns of a strategy together cost a third of the last.
	TurnGrowth = 4
	// OperationFraction is the part of a round that one operation on automata may take,
	// so that a few that explode leave most of the steps to the others.
	OperationFraction = 16
	// FirstLazyRound is the steps that the Lazy engine first allows for one operation on
	// automata: a few milliseconds.
	FirstLazyRound = 1 << 16
	// RoundsBeforeSimplifying is the first rounds that building a whole automaton gets
	// before anything else is tried. That is some milliseconds, which most do not need.
	RoundsBeforeSimplifying = 16
)

// Who enters a race.
const (
	// AloneTimesLowering suits clause learning, which most formulas take a few times what
	// it took to lower them.
	AloneTimesLowering = 4
	// MaxStepsAlone keeps a goal that a late pass has made from having all steps alone.
	MaxStepsAlone = 64 * FirstRound
	// MaxVisitsAtZero bounds the evaluation of a formula in the least model, which does not
	// notice sharing. It is some microseconds, and most end at one of the first atoms.
	MaxVisitsAtZero = 1 << 10

	// ManyAtoms make clause learning worth a lane. The cases of fewer fit in a diagram.
	ManyAtoms = 32
	// MinTracksSaved is what bucket elimination must save. Fewer seldom make a product explode.
	MinTracksSaved = 6
	// WideVariables have more letters than any search can list, so IC3 is the best hope.
	WideVariables = 24
	// RoundsBeforeIC3 is the first rounds in which most races end.
	RoundsBeforeIC3 = 16
)

// The splitting of goals.
const (
	// A smaller formula than MinUnsplit is split, and loses its definitions, before it gets a
	// clause learner. That mostly leaves nothing, in less time than one takes to set up.
	MinUnsplit = 64

	// StepsPerCount is about what an automaton takes to count one further. Eliminating the
	// numbers that are only compared gets as much, up to MaxCount.
	StepsPerCount = 16
	MaxCount      = 1 << 20
	// A formula that keeps a set free of gaps is small, and so is its automaton.
	MaxGapFormula = 32
	MaxGapSteps   = 1 << 12
)

// What a solver keeps.
const (
	// AnswersFraction is the part of the free memory that answers may take, since they are
	// never dropped to make room.
	AnswersFraction = 16
	// IdleFraction is the part of the memory that circuits may hold while they wait.
	IdleFraction = 8
	// HarmlessExtent is variables and clauses that take microseconds to assign.
	HarmlessExtent = 512
	// MinCheckSteps is the least that the costly parts of checking a model may take.
	MinCheckSteps = 1 << 14
)
