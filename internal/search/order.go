package search

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/core"
)

// An order gives each parameter of a shape a track, and is a permutation. The
// order of a goal decides that of all its sub-formulas, so that products need no
// reordering. Each automaton is built on tracks from 0 up, so that it serves
// every formula of its shape.

// Identity returns the order that leaves n parameters as they are.
func Identity(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order
}

// Narrow returns the order that f, whose variables are in the order outer,
// gives its own parameters, and for each of its own tracks the outer one.
func Narrow(f core.Formula, outer []int) (order, tracks []int) {
	n := len(f.Args)
	both := make([]int, 2*n)
	order, tracks = both[:n:n], both[n:]
	for i, v := range f.Args {
		order[i], tracks[i] = i, outer[v.Index()]
	}
	if !slices.IsSorted(tracks) {
		slices.Sort(tracks)
		for i, v := range f.Args {
			order[i], _ = slices.BinarySearch(tracks, outer[v.Index()])
		}
	}
	return order, tracks
}

// Widen returns the order of an Exists with the bound variable added, next to
// the neighbour that it has in the body, and among the numbers if it is one.
func Widen(s *core.Shape, order []int) []int {
	args := s.Kids[0].Args
	i := slices.Index(args, s.Bound)
	isNumber := s.Bound.Sort() == core.SortNumber
	alike := func(j int) bool { return 0 <= j && j < len(args) && (args[j].Sort() == core.SortNumber) == isNumber }
	var track int
	switch {
	case alike(i - 1):
		track = order[args[i-1].Index()] + 1
	case alike(i + 1):
		track = order[args[i+1].Index()]
	case !isNumber:
		track = len(order)
	}
	wide := make([]int, len(order)+1)
	for j, t := range order {
		if t >= track {
			t++
		}
		wide[j] = t
	}
	wide[len(order)] = track
	return wide
}
