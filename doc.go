// Package selkie is the root of a module that decides WS1S, the logic of natural
// numbers and finite sets of them. It holds no code. Start with package ws1s.
//
//   - [github.com/selkie-solver/selkie/ws1s] builds formulas and decides them.
//   - [github.com/selkie-solver/selkie/ws1s/linear] adds integers, with sums and
//     constant factors.
//   - [github.com/selkie-solver/selkie/ws1s/bitvec] adds machine words.
//   - [github.com/selkie-solver/selkie/ws1s/array] adds arrays, strings and regular
//     expressions.
//   - [github.com/selkie-solver/selkie/ws1s/ws1stest] serves tests.
//   - [github.com/selkie-solver/selkie/ws2s] decides the logic of trees.
//   - [github.com/selkie-solver/selkie/ws1s/smtlib] reads SMT-LIB.
//   - [github.com/selkie-solver/selkie/ws1s/mona] reads and prints MONA's syntax.
//   - [github.com/selkie-solver/selkie/term] answers questions about combinations
//     of automata without building the result.
//   - [github.com/selkie-solver/selkie/automata] has explicit automata over many
//     tracks of bits.
//   - [github.com/selkie-solver/selkie/mtbdd] has multi-terminal decision diagrams.
//
// The command [github.com/selkie-solver/selkie/cmd/ws1s] decides files,
// [github.com/selkie-solver/selkie/cmd/selkie-smt] runs SMT-LIB scripts, and
// [github.com/selkie-solver/selkie/cmd/mona] stands in for MONA.
package selkie
