package search

import (
	"cmp"
	"math"
	"slices"
)

// A Run is the numbers from First to Last, both included.
type Run struct{ First, Last int64 }

// Runs is a finite set of numbers, as its longest runs in ascending order.
type Runs []Run

// NewRuns returns the union of list, which it reorders and keeps. A run that ends
// before it starts is empty.
func NewRuns(list []Run) Runs {
	slices.SortFunc(list, func(r, s Run) int { return cmp.Compare(r.First, s.First) })
	set := Runs(list[:0])
	for _, r := range list {
		if r.First <= r.Last {
			set = set.Append(r)
		}
	}
	return set
}

// Append adds r, which starts no earlier than the last run of s.
func (s Runs) Append(r Run) Runs {
	if len(s) == 0 {
		return append(s, r)
	}
	last := &s[len(s)-1]
	if r.First > last.Last && r.First-1 > last.Last {
		return append(s, r)
	}
	last.Last = max(last.Last, r.Last)
	return s
}

// Contains reports whether n is in s.
func (s Runs) Contains(n int64) bool {
	i, _ := slices.BinarySearchFunc(s, n, func(r Run, n int64) int { return cmp.Compare(r.Last, n) })
	return i < len(s) && s[i].First <= n
}

// Len returns the number of elements, or the largest int64 if there are more.
func (s Runs) Len() int64 {
	var n int64
	for _, r := range s {
		afterFirst := uint64(r.Last - r.First)
		if afterFirst >= uint64(math.MaxInt64-n) {
			return math.MaxInt64
		}
		n += int64(afterFirst) + 1
	}
	return n
}

// Max returns the largest element, or -1 if s is empty.
func (s Runs) Max() int64 {
	if len(s) == 0 {
		return -1
	}
	return s[len(s)-1].Last
}

// Elements lists s in a new slice that is never nil. Every element must fit an int.
func (s Runs) Elements() []int {
	elements := make([]int, 0, s.Len())
	for _, r := range s {
		for i := range r.Last - r.First + 1 {
			elements = append(elements, int(r.First+i))
		}
	}
	return elements
}
