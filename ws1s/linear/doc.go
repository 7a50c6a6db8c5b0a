// Package linear adds Presburger arithmetic to package ws1s: integers of any size
// and sign, with sums, products with constants, comparisons, congruences, and
// division by constants. Its formulas are [ws1s.Formula] values, and mix with all
// others.
//
//	x, y := linear.NewInt("x"), linear.NewInt("y")
//	f := linear.Eq(linear.Sum(linear.Times(3, x), linear.Times(5, y)), linear.Const(-7))
//	res, err := ws1s.Decide(ctx, f) // x.Value(res.Model) is a *big.Int
//
//	g := ws1s.ForAll(x.Vars(), ws1s.Exists(y.Vars(), linear.Less(y, x))) // valid
//
// # Int or Nat
//
// Use an [Int] for a quantity that is added to another, multiplied or divided, and
// a [ws1s.Nat] for an index. An Int cannot index a set or an array, and cannot be
// compared with a Nat, since the logic would then be undecidable.
//
// # Cost
//
// Formulas are decided by clause learning over linear arithmetic, so coefficients
// and moduli cost their bits, and hundreds of variables are ordinary. Automata race
// with that, and make the procedure complete. Where they are used alone, as by
// [ws1s.Compile], a comparison has about as many states as the sum of its
// coefficients, for each bit of its constant.
//
// # Encoding
//
// A variable is one set: the places of the 1s among its digits in base -2. So
// {0, 1} is 1 - 2 = -1, and {1, 2} is -2 + 4 = 2. Each integer has one such
// numeral, and none needs a sign, which an automaton would have to remember for
// every variable.
//
// # Errors
//
// No function panics. A nil operand or a division by 0 makes a formula that is
// [ws1s.ErrMalformed], with the line that built it.
package linear
