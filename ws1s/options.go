package ws1s

import (
	"fmt"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/plan"
)

// An Engine is a decision procedure. All engines give the same verdicts.
type Engine int

const (
	// Auto, the default, tries clause learning, and races the other two engines and
	// further searches, which share their automata. It loses only a small factor
	// against the best of them.
	Auto Engine = iota
	// Lazy builds automata only for quantifier-free sub-formulas and innermost
	// quantifiers, and evaluates the rest as language terms.
	Lazy
	// Explicit is the classical procedure: a minimal automaton for every sub-formula.
	Explicit
)

// String returns "auto", "lazy" or "explicit".
func (e Engine) String() string {
	return enumName("Engine", []string{"auto", "lazy", "explicit"}, int(e))
}

// DefaultMemoryLimit is the memory limit, in bytes, of a call that is given none.
const DefaultMemoryLimit = budget.DefaultMemory

// An Option changes how a call works. A later option overrides an earlier one of
// its kind, and the zero Option changes nothing.
type Option plan.Option

func newOption(apply func(*plan.Options)) Option { return Option(plan.NewOption(apply)) }

// WithEngine selects the engine.
func WithEngine(e Engine) Option {
	return newOption(func(o *plan.Options) { o.Engine = plan.Engine(e) })
}

// WithMemoryLimit bounds the bytes that a call, or a [Solver], holds in all its
// strategies and caches together. A call drops its caches and losing strategies
// before it gives up with [ErrMemoryLimit]. Garbage is the collector's: at its
// default setting, the process grows by at most twice the limit plus 32 MiB.
//
// A limit from [automata.WithMemoryLimit] on the call's context holds too. Where
// both are given, the smaller does.
func WithMemoryLimit(bytes int64) Option {
	return newOption(func(o *plan.Options) { o.Memory = bytes })
}

// WithStepLimit has each call give up with [ErrStepLimit] after n steps, as
// [Stats] counts them. Unlike a deadline, it gives the same outcome under any load,
// and on every machine of one word size. Another release may count differently.
func WithStepLimit(n int64) Option {
	return newOption(func(o *plan.Options) { o.Steps = n })
}

// WithShortestModel asks for a model whose largest number, alone or in a set, is
// as small as can be. That can take much longer than finding some model.
func WithShortestModel() Option {
	return newOption(func(o *plan.Options) { o.Shortest = true })
}

// WithCores caps the cores that a call uses; 0, the default, sets no cap. The
// verdict and the model do not depend on their number.
func WithCores(n int) Option {
	return newOption(func(o *plan.Options) { o.Cores = n })
}

// WithProgress has a long call report its statistics so far, some tens of times
// a second. The call waits while report runs, which must not use the same [Solver].
func WithProgress(report func(Stats)) Option {
	return newOption(func(o *plan.Options) {
		o.Progress = nil
		if report != nil {
			o.Progress = func(b *budget.Budget, hardest fmt.Stringer) { report(newStats(b, hardest)) }
		}
	})
}

// WithStats has each call add its statistics to *total when it ends, also with an
// error. It serves the calls that return no [Result], and sums over a [Solver].
// Unlike other options, it does not override an earlier one of its kind. Calls
// that run at once need a total each.
func WithStats(total *Stats) Option {
	if total == nil {
		return Option{}
	}
	return newOption(func(o *plan.Options) {
		o.Done = append(o.Done, func(b *budget.Budget, hardest fmt.Stringer) { total.add(newStats(b, hardest)) })
	})
}

// anyModel undoes [WithShortestModel], for calls that return no model.
func anyModel() Option {
	return newOption(func(o *plan.Options) { o.Shortest = false })
}
