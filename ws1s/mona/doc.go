// Package mona reads the language of MONA, and writes it for the logics of words.
//
// [Parse] and [Load] turn a text into a [Program]: its free variables, and two
// ordinary formulas of package ws1s. [Program.Decide] gives the verdict that
// MONA gives, or the formulas can be combined with others and handed to any
// function of ws1s. [Format] goes the other way, from a formula to a text.
//
// [Program.Automaton] builds MONA's own three-valued [Automaton], and
// [Program.Analyze] finds the very examples that MONA prints. A method of a Program
// may ask several questions, and a step limit holds for each.
//
// A text with the header ws2s or m2l-tree is about trees. Its formulas are those of
// package ws2s, in the program's [Tree], and [Program.Decide] gives its verdict too.
//
// # Restrictions
//
// MONA's logic has a third value, "don't care", which a formula takes when a
// "where", a default restriction, an "assert" or a "restrict" fails. A
// program's Assumptions say when its value is not "don't care", and its Formula
// says whether it is then true. So an example satisfies both, and a
// counter-example satisfies the assumptions and not the formula.
//
// # Files
//
// The package reaches files only through the file system that it is given, and
// it writes none: [Program.Export] hands the automata that a program exports to
// a function of the caller's.
//
// A text may be in UTF-8 or UTF-16, with any line ends, and its comments in any
// encoding. A text that is refused gives an [*Error] with its place and cause.
// The page docs/mona.md of the module describes the language in full.
package mona
