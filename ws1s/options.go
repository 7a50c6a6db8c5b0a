package ws1s

import (
	"fmt"
	"runtime"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/plan"
)

// An Engine is a decision procedure. All engines give the same verdicts.
type Engine int

const (
	// Auto, the default, races the other two and a forward search under a
	// budget, and shares their automata. It loses only a small factor against the
	// best of them.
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

// DefaultMemoryLimit is the memory limit, in bytes, of a call without [WithMemoryLimit].
const DefaultMemoryLimit = budget.DefaultMemory

// An Option changes how a call works. A later option overrides an earlier one of
// its kind, and the zero Option changes nothing.
type Option struct{ apply func(*config) }

type config struct {
	engine   Engine
	memory   int64
	cores    int
	shortest bool
	progress func(Stats)
}

// WithEngine selects the engine.
func WithEngine(e Engine) Option { return Option{func(c *config) { c.engine = e }} }

// WithMemoryLimit bounds the bytes that a call, or a [Solver], holds in all its
// strategies and caches together. A call drops its caches and losing strategies
// before it gives up with [ErrMemoryLimit]. Garbage is the collector's: at its
// default setting, the process grows by at most twice the limit plus 32 MiB.
func WithMemoryLimit(bytes int64) Option { return Option{func(c *config) { c.memory = bytes }} }

// WithShortestModel asks for a model whose largest number, alone or in a set, is
// as small as can be. That can take much longer than finding some model.
func WithShortestModel() Option { return Option{func(c *config) { c.shortest = true }} }

// WithCores caps the cores that a call uses; 0, the default, sets no cap. [Auto]
// uses up to two. The verdict and the model do not depend on their number.
func WithCores(n int) Option { return Option{func(c *config) { c.cores = n }} }

// WithProgress has a long call report its statistics so far, some tens of times
// a second. The call waits while report runs, which must not use the same [Solver].
func WithProgress(report func(Stats)) Option { return Option{func(c *config) { c.progress = report }} }

func newConfig(options []Option) (config, error) {
	c := config{memory: DefaultMemoryLimit}
	for _, o := range options {
		if o.apply != nil {
			o.apply(&c)
		}
	}
	switch {
	case c.engine < Auto || c.engine > Explicit:
		return c, fmt.Errorf("WithEngine: there is no %v", c.engine)
	case c.memory <= 0:
		return c, fmt.Errorf("WithMemoryLimit: %w: the limit is %d bytes", ErrMemoryLimit, c.memory)
	case c.cores < 0:
		return c, fmt.Errorf("WithCores: the number of cores is %d", c.cores)
	}
	return c, nil
}

func (c config) plan() plan.Options {
	return plan.Options{
		Engine:   [...]plan.Engine{Auto: plan.Auto, Lazy: plan.Lazy, Explicit: plan.Explicit}[c.engine],
		Shortest: c.shortest,
		Parallel: c.cores != 1 && runtime.GOMAXPROCS(0) > 1,
	}
}
