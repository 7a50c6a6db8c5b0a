package plan

import (
	"fmt"
	"runtime"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/lazy"
)

// An Engine is a way to settle a goal.
type Engine int

// The engines, in the order of their public names.
const (
	Auto Engine = iota
	Lazy
	Explicit
)

// engines is a set of engines.
type engines uint8

const (
	auto         engines = 1 << Auto
	lazyOnly     engines = 1 << Lazy
	explicitOnly engines = 1 << Explicit
)

func (set engines) have(e Engine) bool { return set&(1<<e) != 0 }

// Options say how to answer a question.
type Options struct {
	Engine   Engine
	Shortest bool       // the model's largest number must be least
	Memory   int64      // the limit, in bytes
	Steps    int64      // the limit
	Cores    int        // the most to use, or 0 for no cap
	Progress Observer   // if not nil, is called now and then
	Done     []Observer // are called at the end
	Tuning
}

// An Observer is told how far a call has got.
type Observer func(b *budget.Budget, hardest fmt.Stringer)

// UsableCores returns the number of goroutines to keep busy at most.
func (o Options) UsableCores() int {
	if o.Cores > 0 {
		return min(o.Cores, runtime.GOMAXPROCS(0))
	}
	return runtime.GOMAXPROCS(0)
}

// An Option changes one of the options. It converts to the public type of that
// name, which is how tests pass a [Tuning].
type Option struct{ apply func(*Options) }

// NewOption returns the option that calls apply.
func NewOption(apply func(*Options)) Option { return Option{apply} }

// Apply changes options. The zero Option changes nothing.
func (o Option) Apply(options *Options) {
	if o.apply != nil {
		o.apply(options)
	}
}

// Tuning lets tests reach, with small formulas, what only large ones reach otherwise.
type Tuning struct {
	// Only, if not zero, is the one strategy that the Auto engine uses.
	Only Strategy
	// Off holds the strategies that are switched off.
	Off Strategy
	// FirstRound, if not zero, is the number of steps in the first round. With 1,
	// the searches start from atoms alone.
	FirstRound int64
	// Without holds the rewrites that are turned off.
	Without core.Rewrite
	// LazyWithout holds the techniques that the Lazy engine does without.
	LazyWithout lazy.Technique
}

// WithTuning returns the option that sets t.
func WithTuning(t Tuning) Option { return NewOption(func(o *Options) { o.Tuning = t }) }

// A Strategy is a set of the ways to work on a goal, each of which has rows in the schedule.
type Strategy uint32

// The strategies.
const (
	Clauses     Strategy = 1 << iota // learn clauses
	Presburger                       // generalise counter-examples to quantifiers over integers
	Elimination                      // bind the free variables, and let the rewrites remove them
	Comparisons                      // remove the quantifiers over numbers that are only compared
	Automata                         // build a minimal automaton for each sub-formula
	Terms                            // search the paper's language terms
	EmptySets                        // try empty sets
	Skeleton                         // build what is cheap, and search the rest both ways
	Buckets                          // eliminate the free variables from automata
	IC3                              // learn an invariant of the product
	Zeros                            // try false, 0 and the empty set for all variables

	// The two halves of Skeleton, for [Tuning.Only].
	Forward  // search by derivatives
	Backward // search by quotients
)
