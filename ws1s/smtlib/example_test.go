package smtlib_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"strings"
	"time"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/smtlib"
)

func ExampleRead() {
	ctx := context.Background()
	script, err := smtlib.Read(ctx, "coins.smt2", strings.NewReader(`
		(declare-const threes Int)
		(declare-const fives Int)
		(assert (= (+ (* 3 threes) (* 5 fives)) 14))
		(assert (and (>= threes 0) (>= fives 0)))
		(define-const mixed Bool (> fives 0))`))
	if err != nil {
		log.Fatal(err)
	}
	res, err := ws1s.Decide(ctx, script.Formula())
	fmt.Println(res.Verdict, script.Int("threes").Value(res.Model), err)

	res, err = ws1s.Entails(ctx, script.Formula(), script.Bool("mixed"))
	fmt.Println(res.Verdict, err)
	// Output:
	// satisfiable 3 <nil>
	// valid <nil>
}

func ExampleError() {
	_, err := smtlib.Read(context.Background(), "area.smt2", strings.NewReader("(declare-const r Real)"))
	fmt.Println(err)
	fmt.Println(errors.Is(err, errors.ErrUnsupported))
	// Output:
	// area.smt2:1:18: the sort Real is not supported
	// true
}

func ExampleInterpreter() {
	script := strings.NewReader(`
		(declare-const x Int)
		(assert (! (= (mod x 4) 3) :named odd))
		(assert (! (< 0 x 7) :named small))
		(check-sat)
		(get-value (x))
		(assert (! (exists ((y Int)) (= x (* 2 y))) :named even))
		(check-sat)
		(get-unsat-core)`)
	summary, err := smtlib.Interpreter{Timeout: time.Minute}.Run(context.Background(), "x.smt2", script, os.Stdout)
	fmt.Println(summary.Errors, summary.Unknown, err)
	// Output:
	// sat
	// ((x 3))
	// unsat
	// (odd even)
	// 0 0 <nil>
}
