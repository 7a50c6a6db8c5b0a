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

// cores returns the number of goroutines to keep busy at most.
func (o Options) cores() int {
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

// A Strategy is one of the ways in which the Auto engine settles a goal.
type Strategy int

// The strategies.
const (
	Forward   Strategy = iota + 1 // search by derivatives
	Backward                      // search by quotients
	Ground                        // learn clauses
	Buckets                       // eliminate the free variables
	Induction                     // learn an invariant of the product
)
