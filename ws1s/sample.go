package ws1s

import (
	"context"
	"errors"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/choice"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/internal/search"
)

// Sample yields random models of f without end, or none if f has none. They may repeat.
// The same formula, options and state of r give the same models. An error is yielded
// with a nil model, and ends the sequence.
//
// The models vary in size, which is their largest number, and in value. Where the
// automaton of f is small, all models of one size are equally likely. Otherwise, as with
// constants in the billions, each model takes some questions, which spread the numbers
// over their ranges. If f has integers, words, arrays or strings, each value counts as
// one model, and parts of f that share no variable get their sizes independently.
//
// The limit on steps holds for each question, and the deadline for the whole sequence.
func Sample(ctx context.Context, f Formula, r *rand.Rand, opts ...Option) iter.Seq2[*Model, error] {
	return func(yield func(*Model, error) bool) {
		if r == nil {
			yield(nil, errors.New("the source of random numbers is nil"))
			return
		}
		s, err := newSampler(ctx, f, opts)
		for s != nil && err == nil {
			var m *Model
			m, err = s.draw(choice.Random{Rand: r})
			if err == nil && !yield(m, nil) {
				return
			}
		}
		if err != nil {
			yield(nil, err)
		}
	}
}

// SamplerOf is the way in for package ws1stest. No user can name the type of its result,
// which is nil if f has no model.
func (*formula) SamplerOf(ctx context.Context, f Formula) (func(choice.Source) (*Model, error), error) {
	s, err := newSampler(ctx, f, nil)
	if s == nil {
		return nil, err
	}
	return s.draw, nil
}

// A sampler draws the models of a satisfiable formula. What it draws depends on the
// choices alone, and not on earlier draws, so that a property test can replay them.
type sampler struct {
	ctx    context.Context
	opts   []Option
	limits plan.Options
	held   int64 // the bytes of the censuses

	vars  Vars // the free ones, with all parts of what they are parts of
	parts []samplerPart
}

// A samplerPart draws the variables of some conjuncts. It has one or both ways.
type samplerPart struct {
	uniform *uniformSampler
	guided  *guidedSampler
}

// newSampler returns nil if f has no model.
func newSampler(ctx context.Context, f Formula, opts []Option) (*sampler, error) {
	res, err := Decide(ctx, f, opts...)
	if res.Verdict != Satisfiable {
		return nil, err
	}
	s := &sampler{ctx: ctx, opts: slices.Clip(opts)}
	s.limits, _ = plan.NewOptions(ctx, opts)
	free, err := FreeVars(ctx, f)
	if err != nil {
		return nil, err
	}
	s.vars = withAllParts(free)
	var parts []Formula
	if err := survey(ctx, f, opts, func(b *budget.Budget) { parts = independentParts(b, nodeOf(f)) }); err != nil {
		return nil, err
	}
	if len(parts) > 1 && len(wholesOf(free)) == 0 {
		whole, err := s.newUniform(f, free)
		if err != nil {
			return nil, err
		}
		if whole != nil {
			return s, s.addPart(f, res, whole)
		}
	}
	for _, part := range parts {
		if err := s.addPart(part, res, nil); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// addPart adds the samplers of some conjuncts, which hold in found.Model. It makes
// the uniform one unless that is given.
func (s *sampler) addPart(f Formula, found Result, uniform *uniformSampler) error {
	free, err := FreeVars(s.ctx, f)
	if err == nil && uniform == nil {
		uniform, err = s.newUniform(f, free)
	}
	part := samplerPart{uniform: uniform}
	if uniform == nil || uniform.missesLargeNumbers {
		part.guided = s.newGuided(f, withAllParts(free), found)
	}
	s.parts = append(s.parts, part)
	return err
}

// within returns the user's options, with a limit on steps of at most so many.
func (s *sampler) within(steps int64) []Option {
	room := max(s.limits.Memory-s.held, 1)
	return append(s.opts, anyModel(), WithStepLimit(min(steps, s.limits.Steps)), WithMemoryLimit(room))
}

// unlessLimit returns nil for the error of an attempt that was too costly.
func unlessLimit(err error) error {
	if errors.Is(err, ErrStepLimit) || errors.Is(err, ErrMemoryLimit) {
		return nil
	}
	return err
}

func (s *sampler) draw(source choice.Source) (m *Model, err error) {
	b := plan.Options{Memory: s.limits.Memory, Steps: budget.Unlimited}.NewBudget(s.ctx)
	err = budget.Run(func() {
		b.Poll()
		m = newModel(s.vars, func(int) search.Value { return search.Value{} })
		for _, part := range s.parts {
			for v, value := range part.draw(b, source).Values {
				m.values[v] = value
			}
		}
	})
	if err != nil {
		return nil, err
	}
	return m, nil
}

// draw lets questions find the sizes that the census does not reach. A size that it
// does reach is drawn again, so that its models stay equally likely.
func (p samplerPart) draw(b *budget.Budget, source choice.Source) *plan.Model {
	if p.guided == nil || p.uniform != nil && source.Below(2) == 0 {
		return p.uniform.draw(b, p.uniform.drawLength(source), source)
	}
	m := p.guided.draw(b, source)
	if p.uniform != nil {
		const beyond = 2 // a word is one letter longer than the size, which is the largest number plus 1
		if n := m.largestNumber(); n <= p.uniform.census.Longest()-beyond && p.uniform.census.Has(n+beyond) {
			return p.uniform.draw(b, n+beyond, source)
		}
	}
	return &plan.Model{Values: m.values}
}

// wholesOf returns what the variables are parts of, each once.
func wholesOf(vars Vars) (wholes []*expr.Whole) {
	seen := map[*expr.Whole]bool{nil: true}
	for _, v := range vars {
		if w := v.expr().Whole(); !seen[w] {
			seen[w] = true
			wholes = append(wholes, w)
		}
	}
	return wholes
}

// withAllParts returns vars, with all the parts of a whole in place of its first.
func withAllParts(vars Vars) (all Vars) {
	seen := map[*expr.Whole]bool{}
	for _, v := range vars {
		switch w := v.expr().Whole(); {
		case w == nil:
			all = append(all, v)
		case !seen[w]:
			seen[w] = true
			all = append(all, varsOf(w.Parts)...)
		}
	}
	return all
}
