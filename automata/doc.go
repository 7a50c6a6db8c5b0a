// Package automata provides deterministic finite automata whose letters are
// vectors of bits, the automata that decide WS1S.
//
// A [Word] is a table of bits. Its columns are letters, and its rows are tracks,
// numbered from 0. Each track spells a finite set: the positions of its 1s. A
// number n is the set {n}.
//
//	position  0 1 2 3
//	track 0   1 0 1 0    the set {0, 2}
//	track 1   0 0 0 1    the number 3      Word{{0}, {}, {0}, {1}}
//
// A [DFA] reads some of the tracks and ignores the rest, so any two can be
// combined. Each state holds a decision diagram from letters to states. No
// operation lists the alphabet, and thousands of tracks are practical.
//
// Start from atoms such as [Subset] and [Less], or describe your own automaton
// to [New] or [FromDiagrams]. [Intersect], [Union], [Complement] and [Project] are
// the logic's and, or, not and exists. [Concat], [Star] and [Reverse] are the regular
// operations, and [Explore] builds the automaton of a [Machine]. [DFA.Shortest],
// [Included] and [Equivalent] answer questions with a word as evidence, and
// [DFA.WriteDOT] draws a picture.
//
// # Padding
//
// Zero letters at the end of a word do not change the sets that it spells. The
// atoms accept a word regardless of such padding, and every operation but [Concat],
// [Star] and [Reverse] keeps that property. An automaton of your own need not have
// it: all operations are exact on languages of words, and only [Project] treats
// zero letters specially.
//
// # Limits
//
// A call that takes a context returns its error soon after it is done, and
// returns [ErrMemoryLimit] rather than pass its memory limit. A nil or zero DFA,
// and a track or state out of range, are errors too.
package automata
