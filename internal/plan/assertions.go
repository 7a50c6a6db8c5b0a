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
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
)

// assertions is a stack of formulas, in groups.
type assertions struct {
	list     []assertion
	firstUse map[*expr.Node]int // the first assertion that mentions a variable
	version  int                // counts the changes to the models of the groups
}

type assertion struct {
	formula *expr.Node
	vars    []*expr.Node // its free ones
	since   int64        // the number of questions before it
	parts   []int        // the groups that it joined
	joined  bool         // whether a later assertion has joined its group

	answer *groupAnswer // once that is known

	// The groups are also a union-find structure. It goes by size and compresses
	// no paths, so that it can be undone.
	parent, size int
	group        int     // of a root
	unions       []union // that the assertion caused
}

// A groupAnswer is the answer to a group of assertions, and to nothing else.
type groupAnswer struct {
	model    *Model // nil if there is none
	shortest bool   // whether it is a shortest one
}

// A union put the root child below another, whose group was then oldGroup.
type union struct{ child, oldGroup int }

// The bytes of an assertion, and for each of its variables.
const (
	assertionBytes = 192
	mentionBytes   = 48
)

// Assert adds f to what each question assumes.
func (s *Session) Assert(f *expr.Node) {
	vars := expr.FreeVars(s.b, f)
	s.Keep(assertionBytes + mentionBytes*int64(len(vars)))
	s.assertions.push(f, vars, s.memory.questions)
}

// Asserted returns the number of assertions.
func (s *Session) Asserted() int { return len(s.assertions.list) }

// Retract drops all but the first n assertions. It needs no budget.
func (s *Session) Retract(n int) {
	for s.Asserted() > n {
		s.assertions.pop()
	}
	s.memory.retract(n)
}

func (s *assertions) push(f *expr.Node, vars []*expr.Node, since int64) {
	if s.firstUse == nil {
		s.firstUse = map[*expr.Node]int{}
	}
	i := len(s.list)
	s.list = append(s.list, assertion{formula: f, vars: vars, since: since, parent: i, size: 1, group: i})
	s.version++
	for _, v := range vars {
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
	for _, v := range last.vars {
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
func (s *assertions) touched(b *budget.Budget, vars []*expr.Node) []int {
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

func (s *assertions) formulas(members []int) []*expr.Node {
	formulas := make([]*expr.Node, len(members), len(members)+1) // the question may follow
	for i, member := range members {
		formulas[i] = s.list[member].formula
	}
	return formulas
}

// variables returns those of the ascending members, which are whole groups, and then the
// rest of more.
func (s *assertions) variables(b *budget.Budget, members []int, more []*expr.Node) (vars []*expr.Node) {
	for _, member := range members {
		b.Step(len(s.list[member].vars))
		for _, v := range s.list[member].vars {
			if s.firstUse[v] == member {
				vars = append(vars, v)
			}
		}
	}
	for _, v := range more {
		if _, used := s.firstUse[v]; !used {
			vars = append(vars, v)
		}
	}
	return vars
}

// unanswered returns the groups that have no answer yet, or no shortest one where
// that is needed, apart from the ascending ones in except. It reports false if a
// group is known to have no model.
func (s *assertions) unanswered(b *budget.Budget, except []int, shortest bool) (groups []int, consistent bool) {
	b.Step(len(s.list) / budget.WordsPerStep)
	for i := range s.list {
		a := &s.list[i]
		switch {
		case a.answer != nil && a.answer.model == nil:
			return nil, false
		case len(except) > 0 && except[0] == i:
			except = except[1:]
		case a.joined:
		case a.answer == nil, shortest && !a.answer.shortest:
			groups = append(groups, i)
		}
	}
	return groups, true
}

// remember keeps the answer to a group, if its goal has one.
func (s *Session) remember(group int, g *goal) {
	answer := &groupAnswer{shortest: g.Shortest}
	switch g.status {
	case satisfied:
		bytes := mentionBytes * int64(len(g.model))
		for _, value := range g.model {
			bytes += budget.SizeOf(value.Set)
		}
		s.Keep(bytes)
		answer.model = s.checkedModel(g)
	case open, abandoned:
		return
	}
	s.assertions.list[group].answer = answer
	s.assertions.version++
}
