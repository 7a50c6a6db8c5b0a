package smtlib_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/testbed/budgettest"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/smtlib"
)

func readText(t testing.TB, script string) (*smtlib.Script, error) {
	return smtlib.Read(t.Context(), "s", strings.NewReader(script))
}

func TestReadStopsAtTheFirstCheck(t *testing.T) {
	t.Parallel()
	s, err := readText(t, xyp+"(push)(assert false)(pop)(get-model)(assert (! (= x 3) :named three))(check-sat-assuming (p))(assert false)(")
	if err != nil {
		t.Fatal(err)
	}
	res, err := ws1s.Equivalent(t.Context(), s.Formula(), ws1s.And(s.Bool("three"), s.Bool("p")))
	if res.Verdict != ws1s.Valid {
		t.Errorf("the formula is %v: %v", s.Formula(), err)
	}
	if s.Int("p") != nil || s.Bool("x") != nil || s.Int("z") != nil || s.Int("x") == nil {
		t.Error("a constant is found under the wrong sort or name")
	}
}

func TestErrorsNameTheConstructAndItsPlace(t *testing.T) {
	t.Parallel()
	for _, c := range [][2]string{
		{"(declare-const r Real)", "2:18: the sort Real is not supported"},
		{"(declare-const a (Array Int Int))", "2:18: the sort (Array Int Int) is not supported"},
		{"(declare-fun f (Int) Int)", "2:14: the uninterpreted function f is not supported"},
		{"(declare-sort U 0)", "2:1: the command declare-sort is not supported"},
		{"(assert\r\n\t(> (* x y) 0))", "3:5: the product of variables (* x y) is not supported"},
		{";é\r(assert (> |x| 1.5))", "3:16: the real number 1.5 is not supported"},
		{"(assert (> (div 1 x) 0))", "2:12: the division by a variable (div 1 x) is not supported"},
		{"(assert (> (mod x (- 1 1)) 0))", "2:12: the division by zero (mod x (- 1 1)) is not supported"},
		{"(assert (> (/ x 2) 0))", "2:12: /, an operator of reals, is not supported"},
		{"(define-fun sq ((a Int)) Int (* a a))\n(assert (> (sq x) 0))",
			"3:12: in this call of sq: s:2:30: the product of variables (* a a) is not supported"},
		{`(echo "é")(assert z)`, "2:19: z is not declared"},
		{"(define-fun f ((a Int)) Int (f a))", "2:29: f is not declared"},
		{"(define-fun f ((a Int)) Bool a)", "2:30: a has the sort Int, not Bool"},
		{"(assert (= x p))", "2:9: argument 2 of = has the sort Bool, not Int"},
		{"(assert (and p x))", "2:9: and wants an argument of the sort Bool, not Int"},
		{"(assert (not p p))", "2:9: not takes 1 argument, and has 2"},
		{"(assert and)", "2:9: and takes at least 1 argument, and has 0"},
		{"(assert ((_ not 1) p))", "2:9: not takes 0 indices, and has 1"},
		{"(assert (p x))", "2:9: p is not a function"},
		{"(assert (let ((a p) (a p)) a))", "2:22: a is bound twice"},
		{"(assert (! p named))", "2:14: want an attribute, found named"},
		{"(assert (!))", "2:11: want a term, found )"},
		{"(declare-const x Bool)", "2:16: x is already declared"},
		{"(declare-const z)", "2:1: want (declare-const NAME SORT), found (declare-const z)"},
		{"(assert (> x 1,000))", `2:14: "1,000" is neither a symbol nor a literal`},
		{"(assert (>\u00a0x 1))", `2:10: ">\u00a0x" is neither a symbol nor a literal`},
		{"(assert p))", "2:11: want a command, found )"},
		{"(assert (not p)\n(check-sat)", "2:1: this parenthesis is never closed"},
		{`(echo "a)`, "2:7: this string is never closed"},
		{"\xff\xfe(\x00", "2:1: the text is UTF-16 or binary; save it as UTF-8"},
	} {
		_, err := readText(t, "\uFEFF"+xyp+c[0])
		if !errors.As(err, new(*smtlib.Error)) || err.Error() != "s:"+c[1] {
			t.Errorf("%s: %v, want %s", c[0], err, c[1])
		}
		if want := strings.HasSuffix(c[1], "supported"); errors.Is(err, errors.ErrUnsupported) != want {
			t.Errorf("%s: ErrUnsupported is not %v", c[0], want)
		}
	}
}

// tower returns a script of n+1 definitions, each from a format with the number of
// the one before it and its own.
func tower(first, format string, n int) string {
	var b strings.Builder
	b.WriteString(xyp + first)
	for i := range n {
		fmt.Fprintf(&b, format, i, i+1)
	}
	return b.String()
}

func TestSharingIsKept(t *testing.T) {
	t.Parallel()
	const n = 300
	ctx := automata.WithMemoryLimit(t.Context(), n<<13)
	for _, script := range []string{
		tower("(assert (let ((a0 p)) ", "(let ((a%[2]d (and a%[1]d (or a%[1]d p)))) ", n) + "a300" + strings.Repeat(")", n+2),
		tower("(define-fun f0 ((a Int)) Bool (> a 0))", "(define-fun f%[2]d ((a Int)) Bool (or (f%[1]d (+ a 1)) (f%[1]d (+ a 1))))", n) + "(assert (f300 x))",
		tower("(define-sort S0 (X) X)", "(define-sort S%[2]d (X) (S%[1]d (S%[1]d X)))", n) + "(declare-const z (S300 Int))",
	} {
		s, err := smtlib.Read(ctx, "s", strings.NewReader(script))
		if err != nil {
			t.Fatal(err)
		}
		if res, err := ws1s.Decide(t.Context(), s.Formula()); res.Verdict != ws1s.Satisfiable {
			t.Errorf("%.200s: %v, %v", script, res.Verdict, err)
		}
	}
}

func TestPopGivesMemoryBack(t *testing.T) {
	t.Parallel()
	script := tower("", "(push)(declare-const z Int)(assert (< %d z %d))(pop)", 2000)
	if _, err := smtlib.Read(automata.WithMemoryLimit(t.Context(), 1<<16), "s", strings.NewReader(script)); err != nil {
		t.Error(err)
	}
}

// blanks is an endless stream of spaces.
type blanks struct{}

func (blanks) Read(p []byte) (int, error) { return copy(p, strings.Repeat(" ", len(p))), nil }

func TestLimitsOnReading(t *testing.T) {
	t.Parallel()
	ctx := automata.WithMemoryLimit(t.Context(), 16<<20)
	for want, r := range map[string]io.Reader{
		"deeper than 250000 levels": strings.NewReader(strings.Repeat("(", smtlib.MaxNesting+1)),
		"longer than 65536 bytes":   strings.NewReader("(assert (> 0 " + strings.Repeat("9", 1<<16+1) + "))"),
		"more than 1048576 bits":    strings.NewReader(tower("(define-const c0 Int 3)", "(define-const c%[2]d Int (* c%[1]d c%[1]d))", 60)),
		"s:2:1: memory limit":       strings.NewReader(xyp + "(assert (distinct" + strings.Repeat(" p", 1e5) + "))"),
		"s:1:":                      io.LimitReader(blanks{}, 32<<20),
		"in this call of f60: memory limit": strings.NewReader(tower("(define-fun f0 ((a Bool)) Bool a)",
			"(define-fun f%[2]d ((a Bool)) Bool (or (f%[1]d (and a p)) (f%[1]d (or a p))))", 60) + "(assert (f60 p))"),
	} {
		if _, err := smtlib.Read(ctx, "s", r); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.200v, want %s", err, want)
		}
	}
}

func TestDeepNestingNeedsNoDeepStack(t *testing.T) {
	budgettest.LimitStacks(t, 4<<20)
	const n = 30_000
	nest := func(open, core string) string { return strings.Repeat(open, n) + core + strings.Repeat(")", n) }
	for _, script := range []string{
		xyp + "(assert " + nest("(not ", "p") + ")",
		xyp + "(assert " + nest("(let ((x (+ x 1))) ", "(> x 0)") + ")",
		"(define-sort S (X) X)(declare-const z " + nest("(S ", "Int") + ")",
		tower("(define-fun f0 ((a Bool)) Bool a)", "(define-fun f%[2]d ((a Bool)) Bool (f%[1]d a))", n) + "(assert (f30000 p))",
	} {
		if _, err := readText(t, script); err != nil {
			t.Error(err)
		}
	}
	if _, err := readText(t, "(assert "+nest("(not ", "q")+")"); err == nil || !strings.Contains(err.Error(), "q is not declared") {
		t.Error(err)
	}
}

func FuzzRun(f *testing.F) {
	f.Add(xyp + `(push 1)(assert (! (let ((z (div x 2))) (=> p (< z (ite p y -1) 7))) :named a))(check-sat)(get-model)(pop 1)`)
	f.Add(xyp + `(define-fun f ((a Int)) Bool (forall ((b Int)) (distinct (* 2 b) (abs a))))(check-sat-assuming ((f x)))(get-value (x))`)
	f.Add(`(define-sort S (X) X)(declare-const |a b| (S Bool))(assert (xor (as |a b| Bool) |a b|))(check-sat)(get-unsat-core)(reset)`)
	f.Add(`(set-option :print-success true)(set-info :a "b""")(echo "c")(get-info :name)(assert ((_ divisible 2) 1.0))(exit)`)
	f.Add(`(declare-const w (_ BitVec 4))(assert (bvult ((_ extract 1 0) (bvadd w #x1 (_ bv2 4))) #b10))(check-sat)(get-model)`)
	f.Add(`(declare-const s String)(assert (str.in_re s (re.++ (str.to_re "\u{61}") ((_ re.loop 1 2) re.allchar))))(check-sat)(get-model)`)
	f.Fuzz(func(t *testing.T, script string) {
		ctx := automata.WithMemoryLimit(t.Context(), 16<<20)
		interpreter := smtlib.Interpreter{Options: []ws1s.Option{ws1s.WithStepLimit(1e5)}}
		var out strings.Builder
		summary, err := interpreter.Run(ctx, "s", strings.NewReader(script), &out)
		if err != nil || strings.Contains(out.String(), audit.ErrInternal.Error()) {
			t.Fatal(err, &out)
		}
		s, err := smtlib.Read(ctx, "s", strings.NewReader(script))
		switch {
		case err == nil:
			if err := ws1s.Validate(s.Formula()); err != nil {
				t.Error(err)
			}
		case !errors.As(err, new(*smtlib.Error)):
			t.Errorf("an error without a place: %v", err)
		case summary.Errors == 0:
			t.Errorf("Run accepts what Read refuses: %v", err)
		}
	})
}

func BenchmarkRead(b *testing.B) {
	script := tower("(declare-const v0 Int)", "(declare-const v%[2]d Int)\n(assert (or (>= (- v%[2]d v%[1]d) %[1]d) (and p (< (+ x v%[1]d) 7))))\n", 20_000)
	b.SetBytes(int64(len(script)))
	for b.Loop() {
		if _, err := readText(b, script); err != nil {
			b.Fatal(err)
		}
	}
}
