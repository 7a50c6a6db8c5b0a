package words_test

import (
	"context"
	"regexp"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/nodes"
	"github.com/selkie-solver/selkie/internal/smt/words"
	"github.com/selkie-solver/selkie/internal/wordexpr"
	"github.com/selkie-solver/selkie/ws1s/smtlib"
)

// Each case takes several times its steps without the technique that it is named for.
// The variables a to z have 64 bits, and so has a constant such as $7.
func TestTechniquesSaveSteps(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		technique, formula string
		satisfiable        bool
		steps              int64
	}{
		{"linear forms", "(distinct (bvadd (bvadd a b) (bvadd c d)) (bvadd (bvadd d b) (bvadd c a)))", false, 1e3},
		{"multiplying out", "(distinct (bvmul a (bvmul c (bvadd b $1))) (bvadd (bvmul c a) (bvmul (bvmul a b) c)))", false, 1e3},
		{"definitions", "(and (= (bvsub b c) a) (= d (bvmul x b)) (distinct d (bvmul (bvadd c a) x)))", false, 2e3},
		{"choices as definitions", "(and (ite (bvult x y) (= a $3) (= a $5)) (bvugt (bvmul a a) $25))", false, 1e3},
		{"bounds", "(and (bvule n $1000) (bvult i n) (bvsle $0 j) (bvslt j $9) (bvugt (bvmul i j) $8000))", false, 2e3},
		{"parity", "(= (bvadd (bvmul a $6) (bvmul b $10)) $1)", false, 1e3},
		{"slices", "(distinct ((_ extract 71 8) (concat a b #x00)) b)", false, 1e3},
		{"aligning", "(bvugt (bvsub (bvand (bvadd n $7) (bvnot $7)) n) $7)", false, 1e3},
		{"undividing", "(distinct x (bvadd (bvmul (bvudiv x y) y) (bvurem x y)))", false, 1e3},
		{"undividing signed words", "(distinct x (bvadd (bvmul (bvsdiv x $10) $10) (bvsrem x $10)))", false, 3e6},
		{"cofactors", "(and (bvult x $1000000) (distinct x (bvudiv (bvmul x $1000) $1000)))", false, 1e3},
		{"laws", "(and (bvugt n $0) (bvuge (bvurem i n) n))", false, 1e5},
		{"joint laws", "(and (bvule x y) (bvugt (bvudiv x $1000) (bvudiv y $1000)))", false, 3e5},
		{"congruence", "(and (bvule x y) (bvule y x) (distinct (bvmul x z) (bvmul z y)))", false, 1e6},
		{"local search", "(and (bvslt (bvadd i j) (bvmul n $24)) (bvsgt (bvsdiv i $3) (bvshl j k)) (bvugt (bvurem n j) $5))", true, 1e4},
		{"solutions", "(and (forall ((v W)) (distinct a (bvadd (bvmul $10 v) b))) (= a (bvadd (bvmul $6 x) b)))", false, 1e5},
		{"boundaries", "(and (bvult (bvadd a $1) b) (bvult a b) (forall ((v W)) (or (bvule v a) (bvuge v b))))", false, 1e6},
		{"extremes", "(and (distinct b $0) (forall ((v W)) (bvuge (bvlshr v a) b)))", false, 1e5},
	} {
		script := "(define-sort W () (_ BitVec 64))"
		for _, name := range "abcdijknxyz" {
			script += "(declare-const " + string(name) + " W)"
		}
		script += "(assert " + regexp.MustCompile(`\$(\d+)`).ReplaceAllString(c.formula, "(_ bv$1 64)") + ")"
		read, err := smtlib.Read(context.Background(), c.technique, strings.NewReader(script))
		if err != nil {
			t.Fatal(err)
		}
		b := budget.Of(context.Background())
		b.LimitSteps(c.steps)
		var satisfiable bool
		err = budget.Run(func() {
			p := wordexpr.NewProblem(b, nodes.Of(read.Formula()))
			satisfiable = words.Solve(p.Terms, p.Formula, true) != nil
		})
		if err != nil || satisfiable != c.satisfiable {
			t.Errorf("%s: satisfiable is %v, with the error %v", c.technique, satisfiable, err)
		}
		t.Log(c.technique, b.Steps())
	}
}
