// Package array adds arrays over a finite range of values to package ws1s, and
// byte strings with regular expressions. Its formulas are [ws1s.Formula] values,
// and mix with all others.
//
//	a, i := array.New("state", 3), ws1s.NewNat("i") // each cell holds 0, 1 or 2
//	f := ws1s.And(a.Is(ws1s.Const(0), 2), array.Less(a.At(i), a.At(ws1s.Plus(i, 1))))
//	res, err := ws1s.Decide(ctx, f) // a.Values(res.Model, n) is the first n cells
//
// An [Array] has a cell for every natural number, and all but finitely many hold
// 0. So say what you mean of the cells below a length of your own: no array
// holds 1 everywhere. A [String] comes with its length.
//
// # Encoding
//
// An array over m values is ⌈log₂ m⌉ sets, one for each bit of a cell. A pattern
// of bits that would be m or more is read without its highest bit. So every
// assignment to [Array.Vars] is an array, and a quantifier needs no guard. Several
// assignments can be one array, or one string, and [ws1s.Models] yields each.
//
// # Errors
//
// No function panics. A nil operand, a value out of range or a faulty pattern
// makes a formula that is [ws1s.ErrMalformed], with the line that built it.
package array
