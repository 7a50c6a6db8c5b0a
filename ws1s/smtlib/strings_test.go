package smtlib_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/internal/testbed/peer"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/smtlib"
)

const st = "(declare-const s String)(declare-const t String)(declare-const p Bool)\n"

func TestStrings(t *testing.T) {
	t.Parallel()
	for _, c := range [][2]string{
		{`(assert (= s "a""\u{5c}\u00e9\u{2FFFF}\u{30000}\u{}\u12\x"))(check-sat)(get-value (s (str.len s)))`,
			`sat ((s "a""\u{5c}\u{e9}\u{2ffff}\u{5c}u{30000}\u{5c}u{}\u{5c}u12\u{5c}x") ((str.len s) 24))`},
		{`(assert (= s (str.++ "é" (_ char #xD800))))(check-sat)(get-value (s))`, `sat ((s "\u{e9}\u{d800}"))`},
		{`(assert (= (str.len s) 1))(assert (not (str.in_re s (re.range "\u{0}" "\u{2ffff}"))))(check-sat)`, "unsat"},
		{`(assert (= re.allchar (re.range "\u{0}" "\u{2ffff}")))(check-sat)`, "sat"},
		{`(assert (= re.allchar (re.range "\u{0}" "\u{2fffe}")))(check-sat)`, "unsat"},
		{`(assert (= re.all (re.+ re.allchar)))(check-sat)`, "unsat"},
		{`(assert (str.in_re s (re.union (re.range "ab" "c") (re.range "b" "a") ((_ re.loop 2 1) re.all))))(check-sat)`, "unsat"},
		{`(assert (< (str.len s) 0))(check-sat)`, "unsat"},
		{`(assert (< (- 3) (- 2) (str.len s) 1))(check-sat)(get-value (s))`, `sat ((s ""))`},
		{`(assert (< (- 2) (- 3) (str.len s)))(check-sat)`, "unsat"},
		{`(assert (distinct 0 (str.len s) 1))(assert (<= (str.len s) 1))(check-sat)`, "unsat"},
		{`(assert (forall ((u String)) (=> (str.prefixof "ab" u) (str.contains u "b"))))(check-sat)`, "sat"},
		{`(assert (forall ((u String)) (=> (= u s) (str.prefixof "ab" u))))(assert (< (str.len s) 3))(check-sat)(get-value (s))`, `sat ((s "ab"))`},
		{`(declare-const r RegLan)(assert (= r (str.to_re "x")))(assert (str.in_re s r))(check-sat)(get-value (s))`, `sat ((s "x"))`},
		{`(declare-const r RegLan)(assert (= re.none r))(assert (= r re.all))(check-sat)`, "unsat"},
		{`(declare-const r RegLan)(push)(assert (= r re.none))(pop)(assert (str.in_re s r))(check-sat)`, "error error unknown"},
	} {
		expectResponses(t, st+c[0], c[1])
	}
}

func TestWhatIsNotRegularIsRefusedByName(t *testing.T) {
	t.Parallel()
	for _, c := range [][2]string{
		{`(= "ab" (str.++ s t))`, "the concatenation of variables (str.++ s t)"},
		{`(str.prefixof s t)`, "str.prefixof of two variables"},
		{`(str.in_re s (str.to_re t))`, "the regular expression of a variable (str.to_re t)"},
		{`(exists ((n Int)) (= n (str.len s)))`, "a length compared with an integer variable"},
		{`(= 2 (+ (str.len s) (str.len t)))`, "+ with such an argument"},
		{`(= s (str.at t 0))`, "str.at, an operator of strings"},
	} {
		if got := respond(t, st+"(assert "+c[0]+")"); !strings.Contains(got, c[1]) || !strings.Contains(got, "is not supported") {
			t.Errorf("%s: got %s", c[0], got)
		}
	}
}

func ExampleScript_Text() {
	ctx := context.Background()
	script, err := smtlib.Read(ctx, "example", strings.NewReader(`
		(declare-const path String)
		(assert (str.prefixof "/users/" path))
		(assert (str.suffixof "/repos" path))
		(assert (not (str.contains path "//")))
		(assert (= (str.len path) 14))`))
	if err != nil {
		log.Fatal(err)
	}
	res, err := ws1s.Decide(ctx, script.Formula())
	if err != nil {
		log.Fatal(err)
	}
	path, _ := script.Text("path", res.Model)
	fmt.Println(len(path), strings.HasPrefix(path, "/users/"))
	// Output: 14 true
}

// stringGrammar has the forms of a Boolean, a regular expression, a constant, a
// string and a number. The first of each has no part that can go on for ever.
var stringGrammar = map[string][]string{
	"B": {"(str.in_re S R)", "(str.in_re S R)", "(= S S)", "(= S C)", "(not B)", "(not B)", "(or B B)", "(and B B)", "(xor B B)", "p",
		"(str.prefixof C S)", "(str.suffixof C S)", "(str.contains S C)", "(str.prefixof S C)", "(str.suffixof S C)", "(str.contains C S)",
		"(< (str.len S) N)", "(= N (str.len S))", "(>= (str.len S) N)", "(< (str.len s) (str.len t))"},
	"R": {"(str.to_re C)", "(str.to_re C)", "re.allchar", "re.all", `(re.range "a" "c")`, "(re.++ R R)", "(re.++ R R)", "(re.union R R)",
		"(re.inter R R)", "(re.diff R R)", "(re.comp R)", "(re.* R)", "(re.+ R)", "(re.opt R)", "((_ re.loop 1 3) R)", "((_ re.^ 2) R)"},
	"C": {`"a"`, `""`, `"b"`, `"ab"`, `"aba"`, `"\u{e9}"`},
	"S": {"s", "s", "s", "t", "t", "(ite p S C)"},
	"N": {"2", "0", "1", "5", "(- 1)"},
}

var nonterminal = regexp.MustCompile(`\b[BRCSN]\b`)

func expandStrings(r *rand.Rand, depth int, form string) string {
	return nonterminal.ReplaceAllStringFunc(form, func(name string) string {
		forms := stringGrammar[name]
		if depth <= 0 && name != "C" {
			forms = forms[:1]
		}
		return expandStrings(r, depth-1, forms[r.IntN(len(forms))])
	})
}

func TestStringsAgreeWithZ3(t *testing.T) {
	t.Parallel()
	r := rand.New(rand.NewPCG(oracle.Seed(t), 0))
	var questions []string
	for range oracle.Cases(150) {
		questions = append(questions, expandStrings(r, 4, "(push)(assert B)(assert B)(assert B)(check-sat)(pop)\n"))
	}
	script := st + strings.Join(questions, "")
	_, theirs := peer.AskZ3(t, "(set-option :timeout 300)"+script)
	got, want := strings.Fields(respond(t, script)), strings.Fields(theirs)
	if len(got) != len(questions) || len(want) != len(questions) {
		t.Fatalf("got %v, and Z3 says %v", got, want)
	}
	for i, question := range questions {
		if got[i] != want[i] && want[i] != "unknown" {
			t.Errorf("%sgot %s, and Z3 says %s", question, got[i], want[i])
		}
	}
}
