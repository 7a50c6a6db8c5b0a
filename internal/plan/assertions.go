package plan

// Assertions that share a variable, directly or through others, form a group. A
// question is decided together with the groups that it touches. Any other group
// needs a model only once, and keeps it.
//
// A group is named by its last assertion, and is made of that and the earlier
// groups which it joined. So a retraction uncovers those again, with their models:
//
//	0: a < b    group 0
//	1: c < d    group 1
//	2: b < c    group 2, of the groups 0 and 1

import (
	"iter"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/search"
)

// assertions is a stack of formulas over fresh variables, in groups.
type assertions struct {
	list     []assertion
	firstUse map[core.Var]int // the first assertion that mentions a variable
	version  int              // counts the changes to the models of the groups
}

type assertion struct {
	formula core.Formula
	since   int64 // the number of questions before it
	parts   []int // the groups that it joined
	joined  bool  // whether a later assertion has joined its group

	// The answer to its group once that is known, with a value for each of vars.
	answer   *search.Answer
	vars     []core.Var
	shortest bool // whether the answer is a shortest model

	// The groups are also a union-find structure. It goes by size and compresses
	// no paths, so that it can be undone.
	parent, size int
	group        int     // of a root
	unions       []union // that the assertion caused
}

// A union put the root child below another, whose group was then oldGroup.
type union struct{ child, oldGroup int }

// The bytes of an assertion, and for each of its variables.
const (
	assertionBytes = 192
	mentionBytes   = 48
)

// Assert adds f, which is over fresh variables, to what each question assumes.
func (s *Session) Assert(f core.Formula) {
	s.b.Step(1 + len(f.Args))
	s.Keep(assertionBytes + mentionBytes*int64(len(f.Args)))
	s.assertions.push(f, s.learning.questions)
}

// Asserted returns the number of assertions.
func (s *Session) Asserted() int { return len(s.assertions.list) }

// Retract drops all but the first n assertions. It needs no budget.
func (s *Session) Retract(n int) {
	for s.Asserted() > n {
		s.assertions.pop()
	}
	s.learning.retract(n)
}

// Background yields the values in the models of the groups. Right after Solve has
// found a model, they complete it. They stay the same while the version does.
func (s *Session) Background() (values iter.Seq2[core.Var, search.Value], version int) {
	values = func(yield func(core.Var, search.Value) bool) {
		for _, a := range s.assertions.list {
			if a.joined || a.answer == nil {
				continue
			}
			for i, value := range a.answer.Model {
				if !yield(a.vars[i], value) {
					return
				}
			}
		}
	}
	return values, s.assertions.version
}

func (s *assertions) push(f core.Formula, since int64) {
	if s.firstUse == nil {
		s.firstUse = map[core.Var]int{}
	}
	i := len(s.list)
	s.list = append(s.list, assertion{formula: f, since: since, parent: i, size: 1, group: i})
	s.version++
	for _, v := range f.Args {
		j, used := s.firstUse[v]
		if !used {
			s.firstUse[v] = i
		} else if s.root(j) != s.root(i) {
			s.join(i, s.root(j))
		}
	}
}

// join adds the group at a root to that of the last assertion, i.
func (s *assertions) join(i, root int) {
	last := &s.list[i]
	last.parts = append(last.parts, s.list[root].group)
	s.list[s.list[root].group].joined = true

	small, large := root, s.root(i)
	if s.list[small].size > s.list[large].size {
		small, large = large, small
	}
	last.unions = append(last.unions, union{small, s.list[large].group})
	s.list[small].parent = large
	s.list[large].size += s.list[small].size
	s.list[large].group = i
}

func (s *assertions) pop() {
	i := len(s.list) - 1
	last := s.list[i]
	for _, u := range slices.Backward(last.unions) {
		small := &s.list[u.child]
		large := &s.list[small.parent]
		large.size -= small.size
		large.group = u.oldGroup
		small.parent = u.child
	}
	for _, group := range last.parts {
		s.list[group].joined = false
	}
	for _, v := range last.formula.Args {
		if s.firstUse[v] == i {
			delete(s.firstUse, v)
		}
	}
	s.list = slices.Delete(s.list, i, i+1)
	s.version++
}

func (s *assertions) root(i int) int {
	for s.list[i].parent != i {
		i = s.list[i].parent
	}
	return i
}

// touched returns the groups that mention one of vars, in ascending order.
func (s *assertions) touched(b *budget.Budget, vars []core.Var) []int {
	if len(s.list) == 0 {
		return nil
	}
	var groups []int
	for _, v := range vars {
		b.Step(1)
		if i, used := s.firstUse[v]; used {
			groups = append(groups, s.list[s.root(i)].group)
		}
	}
	budget.Sort(b, groups)
	return slices.Compact(groups)
}

// members returns the assertions of groups, in ascending order.
func (s *assertions) members(b *budget.Budget, groups ...int) []int {
	members := slices.Clone(groups)
	for i := 0; i < len(members); i++ {
		b.Step(1)
		members = append(members, s.list[members[i]].parts...)
	}
	budget.Sort(b, members)
	return members
}

func (s *assertions) formulas(members []int) []core.Formula {
	formulas := make([]core.Formula, len(members), len(members)+1) // the question may follow
	for i, member := range members {
		formulas[i] = s.list[member].formula
	}
	return formulas
}

// unanswered returns the groups that have no answer yet, or no shortest one where
// that is needed, apart from the ascending ones in except. It reports false if a
// group is known to have no model.
func (s *assertions) unanswered(b *budget.Budget, except []int, shortest bool) (groups []int, consistent bool) {
	const perStep = 32 // the scan does little for each
	b.Step(len(s.list) / perStep)
	for i := range s.list {
		a := &s.list[i]
		switch {
		case a.answer != nil && !a.answer.Satisfiable:
			return nil, false
		case len(except) > 0 && except[0] == i:
			except = except[1:]
		case a.joined:
		case a.answer == nil, shortest && !a.shortest:
			groups = append(groups, i)
		}
	}
	return groups, true
}

// remember keeps the answer to a group, if its goal has one.
func (s *Session) remember(group int, p part) {
	if p.status != satisfied && p.status != refuted {
		return
	}
	bytes := mentionBytes * int64(len(p.model))
	for _, value := range p.model {
		bytes += budget.SizeOf(value.Set)
	}
	s.Keep(bytes)
	a := &s.assertions.list[group]
	a.answer = &search.Answer{Satisfiable: p.status == satisfied, Model: p.model}
	a.vars = p.args
	a.shortest = s.options.Shortest
	s.assertions.version++
}
