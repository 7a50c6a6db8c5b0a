// Package bitvec adds machine words to package ws1s: integers of a fixed width, signed
// or not, that wrap around. An operator means what Go's does on that type. Its formulas
// are [ws1s.Formula] values, and mix with all others.
//
//	x := bitvec.New("x", bitvec.Int(64))
//	next := bitvec.Add(x, bitvec.Const(bitvec.Int(64), 1))
//	res, err := ws1s.Decide(ctx, bitvec.Less(next, x)) // x.Value(res.Model) is math.MaxInt64
//
//	f := ws1s.ForAll(x.Vars(), bitvec.Eq(bitvec.Neg(next), bitvec.Not(x))) // valid
//
// # Where Go panics
//
// Every operator has a value. Division by 0 has that of SMT-LIB, as [Quo] and [Rem]
// say, and a shift reads its count as unsigned. To ask whether Go would panic, compare
// the divisor or the count with 0.
//
// # Cost
//
// Building a term takes constant time, whatever its width. A question simplifies its
// words and, unless a local search finds a model, turns each bit into a few gates. A
// product of two variables or a division takes gates by the square of the width, and
// gets them only if the answer depends on them.
//
// # Encoding
//
// A variable is one set, whose elements below the width are its 1 bits in two's
// complement. Its other elements mean nothing.
//
// # Errors
//
// No function panics. A nil operand, or two types where one is wanted, makes a formula
// that is [ws1s.ErrMalformed], with the line that built it.
package bitvec
