// Package smtlib reads SMT-LIB 2.6, the language that most tools speak to a solver.
//
// [Read] turns a script into an ordinary formula of package ws1s:
//
//	script, err := smtlib.Read(ctx, "sum.smt2", file)
//	res, err := ws1s.Decide(ctx, script.Formula())
//	fmt.Println(res.Verdict, script.Int("x").Value(res.Model))
//
// An [Interpreter] runs the commands of a script, or of a dialogue, and writes the
// responses. The command selkie-smt is one.
//
// What WS1S cannot define, such as a real, a function or a product of two integer
// variables, is an [Error] that names it and its place. docs/smtlib.md in the module
// lists what is read.
package smtlib
