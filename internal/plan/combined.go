package plan

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/search/backward"
	"github.com/selkie-solver/selkie/internal/search/forward"
)

// combined is the paper's combination of the two procedures, with the cut found
// by trying. Each round builds the automata that are cheap, and searches the rest
// forward and then backward. Rounds grow geometrically, and keep their automata.
func (c *compiler) combined(g *goal, tuning Tuning) *answer {
	for steps := tuning.FirstRound; ; steps = min(4*steps, budget.Unlimited/4) {
		if a := c.round(g, steps, tuning.Only); a != nil {
			return a
		}
	}
}

// round returns nil if more steps might help.
func (c *compiler) round(g *goal, steps int64, only Strategy) (a *answer) {
	b := c.b
	defer b.Release(b.Held())
	defer c.impose(steps/16, b.Steps()+steps)()
	attempt(b, budget.Unlimited, func() { c.buildShape(g.f.Shape, identity(len(g.f.Args))) })

	var k sketch
	if !b.Try(4*steps+firstRound, func() { k = newSketch(b, g, c.cut) }) {
		return nil
	}
	searches := [...]func() (dfa.Word, bool){
		Forward:  func() (dfa.Word, bool) { return forward.Search(b, k.Problem) },
		Backward: func() (dfa.Word, bool) { return backward.Search(b, k.Problem) },
	}
	var full error
	hope := false
	for _, strategy := range []Strategy{Forward, Backward} {
		if only != 0 && only != strategy {
			continue
		}
		if only != 0 {
			steps = max(steps, firstRound)
		}
		full = attempt(b, steps, func() {
			word, found := searches[strategy]()
			a = k.answer(b, word, found)
		})
		if a != nil {
			return a
		}
		hope = hope || full == nil
	}
	if !hope {
		budget.Stop(full)
	}
	return nil
}
