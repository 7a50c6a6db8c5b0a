package plan

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// answers keeps what races have found, for later questions. The automata of a
// question are cached, but a search leaves none behind, and a caller who asks for
// a model of a formula often asks for one of its negation next. The closed parts
// of the two are the same goals. The zero value is empty and ready, and a nil
// pointer keeps nothing.
type answers struct {
	byGoal map[goalKey]*search.Answer
	bytes  int64
}

func keyOf(p search.Problem) goalKey {
	return goalKey{Shape: p.Formula.Shape, neg: p.Formula.Neg, shortest: p.Shortest}
}

// get returns the answer to p, or nil.
func (a *answers) get(p search.Problem) *search.Answer {
	if a == nil {
		return nil
	}
	return a.byGoal[keyOf(p)]
}

func (a *answers) size() int64 {
	if a == nil {
		return 0
	}
	return a.bytes
}

// put keeps the answer to p, unless the answers would take much of the memory.
func (a *answers) put(b *budget.Budget, p search.Problem, answer *search.Answer) {
	bytes := goalBytes + budget.SizeOf(answer.Model)
	for _, value := range answer.Model {
		bytes += budget.SizeOf(value.Set)
	}
	if a == nil || a.bytes+bytes > b.Room()/tuning.AnswersFraction {
		return
	}
	b.Keep(bytes)
	if a.byGoal == nil {
		a.byGoal = map[goalKey]*search.Answer{}
	}
	a.byGoal[keyOf(p)] = answer
	a.bytes += bytes
}
