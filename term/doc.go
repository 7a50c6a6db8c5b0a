// Package term answers questions about combinations of automata without
// building the combination.
//
// A [Term] stands for a language: automata at its leaves, and above them union,
// intersection, complement, projection and quotients. Building a term costs
// nothing. A question, such as [Term.Witness], takes letters off the end of the
// term's words, and so explores backward just those states of the combined
// automaton that the answer needs. Of these it keeps only the ones that no other
// subsumes. The automaton itself may be far too large to build.
//
// Words, letters and tracks are those of package automata. The method is from
// Fiedor, Holík, Janků, Lengál and Vojnar, "Lazy Automata Techniques for WS1S".
//
// # Quotients and stars
//
// The quotient of a language by some [Letters] holds the words that are in the
// language once one of the letters is appended. Its star appends any number of
// them. A set of letters is never listed, so it may leave many tracks open.
//
// A star is a fixpoint, which a question unfolds only as far as it must. What is
// found so far is the star's [Term.Approximation], and the next question goes on
// from there. So a term changes its form as it is used, but never its language
// or its identity.
//
// # Numbers
//
// A track is a set, unless [NewStore] makes it a number: one position, marked by
// exactly one 1. Knowing that makes a search much faster than intersecting with
// [automata.Singleton] does.
//
// A number is free in a term if an automaton in it has the track, and no
// projection above that automaton does. A term speaks only of the words with
// exactly one 1 for each of its free numbers. So does its complement, and so do
// all answers about it.
//
// # Errors and limits
//
// Builders do not fail. A bad argument, such as a nil automaton or a term of
// another store, gives a term for which every question returns the error.
//
// A question returns its context's error soon after the context is done, and
// returns [automata.ErrMemoryLimit] rather than let the store pass the limit set
// with [automata.WithMemoryLimit]. The store stays usable, and keeps the work
// that was done.
package term
