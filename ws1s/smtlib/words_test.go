package smtlib_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/internal/testbed/peer"
	"github.com/selkie-solver/selkie/internal/testbed/wordgen"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/bitvec"
)

func TestWords(t *testing.T) {
	t.Parallel()
	const x = "(declare-const x (_ BitVec 8))"
	for _, c := range [][2]string{
		{x + "(assert (= (bvmul x #x03) #x01))(check-sat)(get-model)", "sat ( (define-fun x () (_ BitVec 8) #xab) )"},
		{"(check-sat)(get-value (#b00101 (_ bv261 8)))", "sat ((#b00101 #b00101) ((_ bv261 8) #x05))"},
		{x + "(assert (forall ((y (_ BitVec 8))) (bvsle x y)))(check-sat)(get-value (x))", "sat ((x #x80))"},
		{x + "(declare-const n Int)(assert (= (> n 0) (bvult x #x00)))(assert (> n 5))(check-sat)", "unsat"},
		{"(declare-const bv1 Bool)(assert bv1)(check-sat)", "sat"},
		{x + "(assert (= x #b0))(check-sat)", "error unknown"},
		{x + "(assert (bvult x (bvadd x #b0)))(check-sat)", "error unknown"},
		{x + "(assert (= #b0 ((_ extract 8 8) x)))(check-sat)", "error unknown"},
		{x + "(assert (= #b0 ((_ extract 2 3) x)))(check-sat)", "error unknown"},
		{x + "(assert (= x ((_ repeat 0) x)))(check-sat)", "error unknown"},
		{x + "(assert (= x ((_ repeat 2000000000) x)))(check-sat)", "error unknown"},
		{x + "(assert (= x ((_ zero_extend 2147483647) x)))(check-sat)", "error unknown"},
		{"(declare-const y (_ BitVec 0))(declare-const z (_ BitVec 2000000000))(assert (= bv1 bv2))", "error error error"},
	} {
		expectResponses(t, c[0], c[1])
	}
}

// TestWordOperatorsMeanWhatTheStandardSays covers those that package bitvec lacks.
func TestWordOperatorsMeanWhatTheStandardSays(t *testing.T) {
	t.Parallel()
	signed := func(x int) int { return x - x&4*2 }
	outside := func(n int) bool { return n < -4 || n > 3 }
	bits := func(width, n int) string { return fmt.Sprintf("#b%0*b", width, n&(1<<width-1)) }
	for x := range 8 {
		for y := range 8 {
			sx, sy, floored, equal := signed(x), signed(y), x, 0
			if y != 0 {
				floored = (sx%sy + sy) % sy
			}
			if x == y {
				equal = 1
			}
			for term, want := range map[string]string{
				"(bvnand X Y)":           bits(3, ^(x & y)),
				"(bvnor X Y)":            bits(3, ^(x | y)),
				"(bvxnor X Y)":           bits(3, ^(x ^ y)),
				"(bvcomp X Y)":           bits(1, equal),
				"(bvsmod X Y)":           bits(3, floored),
				"(bvadd X Y X)":          bits(3, 2*x+y),
				"(concat X Y #b1)":       bits(7, x<<4|y<<1|1),
				"((_ repeat 1) X)":       bits(3, x),
				"((_ repeat 6) X)":       bits(18, x*0o111111),
				"((_ rotate_left 4) X)":  bits(3, x<<1|x>>2),
				"((_ rotate_right 1) X)": bits(3, x>>1|x<<2),
				"((_ rotate_left 0) X)":  bits(3, x),
				"(bvnego X)":             fmt.Sprint(outside(-sx)),
				"(bvuaddo X Y)":          fmt.Sprint(x+y > 7),
				"(bvusubo X Y)":          fmt.Sprint(x-y < 0),
				"(bvumulo X Y)":          fmt.Sprint(x*y > 7),
				"(bvsaddo X Y)":          fmt.Sprint(outside(sx + sy)),
				"(bvssubo X Y)":          fmt.Sprint(outside(sx - sy)),
				"(bvsmulo X Y)":          fmt.Sprint(outside(sx * sy)),
				"(bvsdivo X Y)":          fmt.Sprint(y != 0 && outside(sx/sy)),
			} {
				term = strings.NewReplacer("X", bits(3, x), "Y", bits(3, y)).Replace(term)
				expectResponses(t, "(check-sat)(get-value ("+term+"))", fmt.Sprintf("sat ((%s %s))", term, want))
			}
		}
	}
}

func TestScriptGivesItsWords(t *testing.T) {
	t.Parallel()
	script, err := readText(t, "(declare-const x (_ BitVec 64))(assert (bvslt x (bvsub x (_ bv1 64))))")
	if err != nil {
		t.Fatal(err)
	}
	res, err := ws1s.Entails(t.Context(), script.Formula(), bitvec.Eq(script.Word("x"), bitvec.Const(bitvec.Uint(64), uint64(1)<<63)))
	if res.Verdict != ws1s.Valid || script.Word("y") != nil {
		t.Errorf("got %v, %v and the word %v for an unknown name", res.Verdict, err, script.Word("y"))
	}
}

func TestRandomWordsAgreeWithZ3(t *testing.T) {
	t.Parallel()
	g := wordgen.Generator{Rand: rand.New(rand.NewPCG(oracle.Seed(t), 0))}
	kinds := []wordgen.Generator{
		{Widths: []int{8, 12}, VarWidths: []int{8, 12}},
		{Widths: []int{8, 32, 64}, VarWidths: []int{8, 32, 64}, Operators: []string{"+", "-", "&", "|", "^", "&^", "<<", ">>"}},
		{Widths: []int{4, 6}, VarWidths: []int{4}, Quantifiers: 2},
	}
	var scripts []string
	for i := range oracle.Cases(90) {
		kind := kinds[i%len(kinds)]
		kind.Rand = g.Rand
		scripts = append(scripts, kind.Problem(3, 1+g.IntN(6), 2).Script(kind.Vars))
	}
	want, theirs := peer.AskZ3(t, "(set-option :timeout 1000)\n"+strings.Join(scripts, ""))
	got := peer.ParseZ3(respond(t, strings.Join(scripts, ""), ws1s.WithStepLimit(1e7)))
	if len(got) != len(want) || slices.Contains(got, peer.Refused) {
		t.Fatalf("we say %v, and z3\n%s", got, theirs)
	}
	agreed := map[peer.Verdict]int{}
	for i := range got {
		if got[i] == want[i] {
			agreed[got[i]]++
		} else if want[i].Decided() {
			t.Errorf("%sis %s, and z3 says %s", scripts[i], got[i], want[i])
		}
	}
	if min(agreed[peer.Satisfiable], agreed[peer.Unsatisfiable]) < len(got)/10 {
		t.Errorf("of %d checks, too few agree: %v", len(got), agreed)
	}
}
