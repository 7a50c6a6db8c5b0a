package smtlib_test

import (
	"bufio"
	"context"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/smtlib"
)

// respond returns the responses to a script.
func respond(t testing.TB, script string, opts ...ws1s.Option) string {
	t.Helper()
	var out strings.Builder
	if _, err := (smtlib.Interpreter{Options: opts}).Run(t.Context(), "s", strings.NewReader(script), &out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

var errorResponse = regexp.MustCompile(`(?m)^\(error ".*"\)$`)

// expectResponses compares responses word by word, with "error" for any error.
func expectResponses(t *testing.T, script, want string) {
	t.Helper()
	out := respond(t, script)
	got := strings.Join(strings.Fields(errorResponse.ReplaceAllString(out, "error")), " ")
	if got != want {
		t.Errorf("%s\nhas the responses\n%swant %s", script, out, want)
	}
}

const xyp = "(declare-const x Int)(declare-const y Int)(declare-fun p () Bool)\n"

func TestCommands(t *testing.T) {
	t.Parallel()
	for _, c := range [][2]string{
		{"(check-sat)(exit)(check-sat)", "sat"},
		{"(assert (= x -3))(assert (= y (- 4 x) 7))(check-sat)(get-model)",
			"sat ( (define-fun x () Int (- 3)) (define-fun y () Int 7) (define-fun p () Bool false) )"},
		{"(assert (= |x| 2))(check-sat)(get-value (x (*  x ; c\n 3) (> x 1) (exists ((z Int)) (= x (* 3 z))) (or p (not p))))",
			"sat ((x 2) ((* x 3) 6) ((> x 1) true) ((exists ((z Int)) (= x (* 3 z))) false) ((or p (not p)) true))"},
		{"(check-sat)(declare-const q Bool)(get-value ((not q)))", "sat (((not q) true))"},
		{"(get-model)(check-sat)(assert p)(get-model)(assert (not p))(check-sat)(get-value (p))", "error sat error unsat error"},
		{"(assert p)(push 1)(assert (not p))(check-sat)(check-sat)(pop 1)(check-sat)", "unsat unsat sat"},
		{"(push 3)(assert false)(pop 1)(check-sat)(assert false)(push)(pop 2)(check-sat)(get-info :assertion-stack-levels)",
			"sat sat (:assertion-stack-levels 1)"},
		{"(push 2000000000)(push 2000000000)(assert false)(pop 0)(check-sat)(pop 2000000000)(check-sat)", "unsat sat"},
		{"(assert false)(pop 1)(check-sat)", "error unsat"},
		{"(push)(declare-const z Int)(pop)(declare-const z Bool)(assert z)(check-sat)", "sat"},
		{"(push)(define-fun f ((a Int)) Int 1)(assert (= (f x) 1))(pop)(define-fun f ((a Int)) Int 2)(assert (= (f x) 1))(check-sat)", "unsat"},
		{"(set-option :global-declarations true)(push)(declare-const z Int)(assert (< z z))(pop)(assert (> z 0))(check-sat)", "sat"},
		{"(set-option :global-declarations true)(push)(declare-const s String)(pop)(assert (not (str.in_re s (re.* (re.range \"\\u{0}\" \"\\u{2ffff}\")))))(check-sat)", "unsat"},
		{"(push)(assert false)(reset-assertions)(check-sat)(get-value (x))(pop)", "sat error error"},
		{"(set-option :print-success true)(assert false)(reset)(check-sat)(declare-const x Bool)", "success success success sat"},
		{"(assert (=> p (> x 0)))(check-sat-assuming (p (< x 0) (> y 0)))(get-unsat-assumptions)(check-sat)", "unsat (p (< x 0)) sat"},
		{"(assert (! (> x 0) :named a))(assert (! (> y 0) :named b))(assert (! (< x y) :weight 1 :named |c d|))(assert (< y 2))" +
			"(check-sat)(get-unsat-core)(get-unsat-assumptions)", "unsat (a |c d|) ()"},
		{"(assert (or (! (> x 0) :named a) p))(assert (not a))(assert (not p))(check-sat)", "unsat"},
		{"(push)(assert (and (! p :named a) z))(declare-const a Int)(pop)(check-sat)", "error sat"},
		{"(assert (exists ((z Int)) (! (> z 0) :named a)))(assert a)", "error"},
		{"(check-sat)(get-unsat-core)", "sat error"},
		{`(echo "a ""b"" ;(")(get-info :name)(get-info :nothing)(get-info :error-behavior)`,
			`"a ""b"" ;(" (:name "Selkie") unsupported (:error-behavior continued-execution)`},
		{"(set-option :produce-models true)(set-option :nothing 1)(get-option :print-success)(get-proof)", "unsupported false unsupported"},
		{"(set-info :source |a\n(b|)(set-info :flag)(set-logic QF_UFNRA)(check-sat)", "sat"},
		{"(define-sort Second (A B) B)(define-sort I () (Second Bool Int))(declare-const z I)(assert (< z x))(check-sat)", "sat"},
	} {
		expectResponses(t, xyp+c[0], c[1])
	}
}

func TestTermsMeanWhatTheStandardSays(t *testing.T) {
	t.Parallel()
	const definitions = xyp + `
		(define-fun times ((a Int) (b Int)) Int (* a b))
		(define-fun addX ((a Int)) Int (+ a x))
		(define-fun above ((a Int)) Bool (exists ((y Int)) (and (> y a) (< y 5))))
		(define-fun size ((a Int)) Int (abs a))
		(define-const two Int 2)
		(define-fun one ((a Int)) Int 1)
		(define-fun alsoOne ((a Int)) Int (one (+ two 1)))
		(define-fun four ((a Int)) Int (+ (alsoOne 0) 3))
		(define-fun abs ((a Int)) Int 0)`
	for _, valid := range []string{
		"(= (div (- 7) 2) (- 4))", "(= (div 7 (- 2)) (- 3))", "(= (mod (- 7) (- 2)) 1)", "(= (div 100 5 2) 10)",
		"(= (- 10 3 2) 5)", "(= (* two x 3) (* 6 x))", "(= 010 10)",
		"(=> false false false)", "(xor true true true)", "(and)", "(not (or))",
		"(not (< 1 2 2))", "(<= 1 2 2)", "(not (distinct 1 2 1))", "(not (= true true false))",
		"(= ((_ divisible 3) x) (= (mod x 3) 0))",
		"(let ((x 1) (y 2)) (let ((x y) (y x)) (> x y)))",
		"(let ((x 1)) (= (let ((x 2)) x) (+ x 1)))",
		"(= (+ (let ((x 1)) x) x) (+ x 1))",
		"(= (times 3 x) (times x 3))",
		"(= (let ((x 1)) (addX x)) (+ x 1))",
		"(forall ((y Int)) (= (above y) (< y 4)))",
		"(distinct ((_ divisible 2) 4) ((_ divisible 3) 4))",
		"(= (four 0) 4)", "(= (size (- 3)) 3)", "(= (as x Int) x)",
	} {
		expectResponses(t, definitions+"(assert (not "+valid+"))(check-sat)", "unsat")
	}
}

func TestNoCheckIgnoresARefusedAssertion(t *testing.T) {
	t.Parallel()
	const refused = "(assert (= (* x x) 2))"
	for _, c := range [][2]string{
		{refused + "(check-sat)(check-sat-assuming (p))(get-model)", "error unknown unknown error"},
		{"(check-sat)" + refused + "(get-model)", "sat error error"},
		{"(push)" + refused + "(check-sat)(pop)(check-sat)", "error unknown sat"},
		{refused + "(push)(check-sat)" + refused + "(pop)(check-sat)", "error unknown error unknown"},
		{"(push 2)" + refused + "(pop 1)(check-sat)", "error sat"},
		{refused + "(reset-assertions)(check-sat)", "error sat"},
		{refused + "(reset)(check-sat)", "error sat"},
		{"(asert false)(check-sat)", "error unknown"},
		{"(assert false false)(check-sat)", "error unknown"},
		{"(assert #z)(check-sat)", "error unknown"},
		{"assert false (check-sat)", "error error unknown"},
		{"(set-info :a b (assert false))(check-sat)", "error unknown"},
		{"(set-logic LIA (assert false))(check-sat)", "error unknown"},
		{"(define-fun-rec f ((a Int)) Int (+ (f a) 1))(check-sat)", "error unknown"},
		{"(push)(assert false)(push one)(pop)(check-sat)", "error unknown"},
		{"(declare-const x Real)(assert (< 0 x 1))(check-sat)", "error unknown"},
		{"(declare-fun abs (Int) Int)(check-sat)(assert (< (abs x) 0))(check-sat)", "error sat error unknown"},
		{"(check-sat-assuming ((= (* x x) 2)))(get-objectives)(check-sat)", "error error sat"},
	} {
		expectResponses(t, xyp+c[0], c[1])
	}
}

// pigeons returns a script that is hard to refute.
func pigeons(holes int) string {
	var b strings.Builder
	var names []string
	for i := range holes + 1 {
		name := "v" + strings.Repeat("i", i)
		names = append(names, name)
		b.WriteString("(declare-const " + name + " Int)(assert (< 0 " + name + " " + strconv.Itoa(holes+1) + "))")
	}
	return b.String() + "(assert (distinct " + strings.Join(names, " ") + "))"
}

func TestALimitMakesACheckUnknown(t *testing.T) {
	t.Parallel()
	hard := "(push)" + pigeons(40) + "(check-sat)(get-info :reason-unknown)(pop)"
	for _, c := range []struct {
		interpreter     smtlib.Interpreter
		options, reason string
	}{
		{smtlib.Interpreter{Options: []ws1s.Option{ws1s.WithStepLimit(1000)}}, "", `"step limit reached"`},
		{smtlib.Interpreter{Options: []ws1s.Option{ws1s.WithMemoryLimit(1 << 16)}}, "", "memout"},
		{smtlib.Interpreter{Timeout: time.Hour}, "(set-option :timeout 1)", "timeout"},
	} {
		var out strings.Builder
		summary, err := c.interpreter.Run(t.Context(), "s", strings.NewReader(c.options+hard+"(oops)"), &out)
		want := "unknown\n(:reason-unknown " + c.reason + ")\n"
		if err != nil || !strings.HasPrefix(out.String(), want) || summary != (smtlib.Summary{Errors: 1, Unknown: 1}) {
			t.Errorf("%q, %+v, %v; want %q", &out, summary, err, want)
		}
	}
}

func TestConcurrentDialogue(t *testing.T) {
	t.Parallel()
	commands, say := io.Pipe()
	responses, out := io.Pipe()
	go func() {
		_, err := smtlib.Interpreter{}.Run(t.Context(), "s", commands, out)
		out.CloseWithError(err)
	}()
	hear := bufio.NewReader(responses)
	for _, turn := range [][2]string{
		{"(set-option :print-success true)", "success"},
		{"(assert false)", "success"},
		{`(echo "a")`, `"a"`},
		{"(check-sat)", "unsat"},
		{"(exit)", "success"},
	} {
		io.WriteString(say, turn[0]) // without a newline
		if got, err := hear.ReadString('\n'); got != turn[1]+"\n" {
			t.Fatalf("%s: %q, %v; want %s", turn[0], got, err, turn[1])
		}
	}
	if _, err := hear.ReadByte(); err != io.EOF {
		t.Errorf("after exit: %v", err)
	}
}

func TestRunEndsWithItsStreamsAndItsContext(t *testing.T) {
	t.Parallel()
	broken := errors.New("broken")
	var out strings.Builder
	r := io.MultiReader(strings.NewReader("(check-sat)\n(ch"), iotest.ErrReader(broken))
	summary, err := smtlib.Interpreter{}.Run(t.Context(), "s", r, &out)
	if want := "sat\n(error \"s:2:4: broken\")\n"; out.String() != want || summary.Errors != 1 || err != nil {
		t.Errorf("a broken reader: %q, %+v, %v", &out, summary, err)
	}
	closed, w := io.Pipe()
	closed.CloseWithError(broken)
	if _, err := (smtlib.Interpreter{}).Run(t.Context(), "s", strings.NewReader("(check-sat)"), w); err != broken {
		t.Errorf("a broken writer: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := (smtlib.Interpreter{}).Run(ctx, "s", strings.NewReader("(check-sat)"), w); err != context.Canceled {
		t.Errorf("Run after the end of its context: %v", err)
	}
	if _, err := smtlib.Read(ctx, "s", strings.NewReader("(check-sat)")); !errors.Is(err, context.Canceled) {
		t.Errorf("Read after the end of its context: %v", err)
	}
}
