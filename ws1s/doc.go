// Package ws1s decides WS1S, the weak monadic second-order logic of one
// successor: formulas over Booleans, natural numbers and finite sets of numbers,
// with quantifiers over all three.
//
// # Formulas
//
// Make variables with [NewBool], [NewNat] and [NewSet], and combine them with the
// builders. The three sorts are the types [Formula], [Nat] and [Set], so a wrong
// sort does not compile.
//
//	x, s := ws1s.NewNat("x"), ws1s.NewSet("S")
//	f := ws1s.And(
//		ws1s.In(ws1s.Const(3), s),
//		ws1s.ForAll(x, ws1s.Implies(ws1s.In(ws1s.Plus(x, 1), s), ws1s.In(x, s))))
//	res, err := ws1s.Decide(ctx, f) // res.Model.Set(s) holds 0, 1, 2 and 3
//
// Builders never panic: a nil operand or a negative constant is an error, naming
// the line that built it, from the call that decides. [Define] names a formula
// with parameters, and [Accepts] and [Recognizes] make an atom of an automaton.
// [Inspect], [Walk] and [FreeVars] take expressions apart, and [Substitute]
// replaces variables.
//
// [AtMost], [AtLeast] and [Exactly] count formulas. Package linear adds integers with
// sums and constant factors, package bitvec machine words, and package array arrays,
// strings and regular expressions.
//
// # Questions
//
//   - [Decide]: is there a model?
//   - [Prove], [Entails] and [Equivalent]: is there no counter-example?
//   - [Eval]: is this a model? [EvalNat] and [EvalSet]: what is a term's value?
//   - [Models]: which models are there? [Sample]: what is a random one?
//   - [Minimize] and [Maximize]: which model is the best?
//   - [UnsatCore]: which assumptions conflict?
//   - [Compile]: what is the minimal automaton? [Automaton.Save] and [Load] keep it.
//
// A [Solver] asks many related questions under a stack of assertions, and keeps
// what it has learnt between them. Every model is checked against the formula before
// it is returned, as far as that has no quantifier: see [ErrInternal].
//
// # Limits
//
// A short formula can be beyond any solver. So every question stops promptly when
// its context is done, and keeps within [WithMemoryLimit] and [WithStepLimit]. It
// then returns an error and no verdict, and [Stats] says how far it got;
// [WithStats] collects those from any call. A call prints nothing, leaves no
// goroutine behind and shares no state with other calls, so any number can run at
// once, also on the same formulas.
package ws1s
