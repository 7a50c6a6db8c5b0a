// Package mtbdd provides multi-terminal binary decision diagrams: compact forms
// of functions from many bits to an integer.
//
// The bits are called tracks, and are numbered from 0. A [Diagram] tests tracks
// in ascending order until it reaches a leaf, which holds the value. Diagrams
// are reduced and shared, so two of one [Forest] are the same function exactly
// when they are ==. With the values 0 and 1 they are ordinary BDDs.
//
// Start from [Const], [Forest.Var] and [Forest.Branch], and combine diagrams
// with [Forest.Apply] and [Forest.Map]. [Forest.Restrict] fixes a track,
// [Forest.Abstract] quantifies or sums over tracks, and [Forest.Rename] moves
// them. [Diagram.Eval], [Diagram.Paths] and [Diagram.WriteDOT] read the result.
//
// The size of a diagram depends on the order of its tracks, at worst
// exponentially. Give neighbouring numbers to tracks that are compared with each
// other.
//
// # Limits
//
// A call that takes a context returns its error soon after it is done, and
// returns [ErrMemoryLimit] rather than pass its memory limit. The forest and its
// diagrams stay usable after any error. A track out of range, a nil function,
// the zero Diagram and a diagram of another forest are errors too.
package mtbdd
