package ws1s_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

func TestUnrelatedQuestionIsCheap(t *testing.T) {
	t.Parallel()
	solver := ws1s.NewSolver()
	first := ws1s.NewNat("first")
	last := first
	for range 2000 {
		next := ws1s.NewNat("v")
		solver.Assert(ws1s.Less(last, next))
		last = next
	}
	steps := gives(t, ws1s.Satisfiable)(solver.Decide(ctx, ws1s.Less(x, y))).Stats.Steps
	solver.Push()
	solver.Assert(ws1s.Less(last, first))
	gives(t, ws1s.Unsatisfiable)(solver.Decide(ctx, ws1s.Less(x, y)))
	if err := solver.Pop(); err != nil {
		t.Fatal(err)
	}
	res := gives(t, ws1s.Invalid)(solver.Prove(ctx, ws1s.Less(y, z)))
	if m := res.Model; res.Stats.Steps > steps/10 || len(m.Vars()) != 2003 || m.Nat(last) < m.Nat(first)+2000 {
		t.Errorf("after %d steps, %d more give a model of %d variables", steps, res.Stats.Steps, len(m.Vars()))
	}
}

func TestSolverKeepsWhatItLearnt(t *testing.T) {
	t.Parallel()
	// If p, then 6 numbers are all 1000 apart, and below 5000.
	var pigeons []ws1s.Nat
	solver := ws1s.NewSolver()
	for range 6 {
		v := ws1s.NewNat("v")
		solver.Assert(ws1s.Less(v, ws1s.Const(5000)))
		for _, w := range pigeons {
			solver.Assert(ws1s.Implies(p, ws1s.Or(ws1s.Less(ws1s.Plus(v, 999), w), ws1s.Less(ws1s.Plus(w, 999), v))))
		}
		pigeons = append(pigeons, v)
	}
	first := gives(t, ws1s.Unsatisfiable)(solver.Decide(ctx, ws1s.And(p, q))).Stats.Steps
	second := gives(t, ws1s.Unsatisfiable)(solver.Decide(ctx, ws1s.And(p, ws1s.Not(q)))).Stats.Steps
	if second > first/10 {
		t.Errorf("a question takes %d steps, and a related one %d", first, second)
	}
	gives(t, ws1s.Satisfiable)(solver.Decide(ctx, ws1s.Not(p)))
}

// UnsatCore finds any model of the assertions, which must not pass for a shortest one.
func TestShortestModelAfterUnsatCore(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 2))
	for range 10 {
		var cases []ws1s.Formula
		for _, n := range random.Perm(6) {
			cases = append(cases, ws1s.In(ws1s.Const(n), A))
		}
		solver := ws1s.NewSolver(ws1s.WithShortestModel())
		solver.Assert(ws1s.Or(cases...))
		if _, err := solver.UnsatCore(ctx, []ws1s.Formula{p, ws1s.Not(p)}); err != nil {
			t.Fatal(err)
		}
		if m := gives(t, ws1s.Satisfiable)(solver.Decide(ctx, q)).Model; lengthOf(m) != 1 {
			t.Fatalf("got %v", m)
		}
	}
}

func TestManyQuestionsTakeFlatMemory(t *testing.T) {
	solver := ws1s.NewSolver()
	solver.Assert(ws1s.Less(x, y))
	before := liveHeap()
	for i := range oracle.Size(50_000) {
		v := ws1s.NewNat("v")
		solver.Push()
		solver.Assert(ws1s.Less(ws1s.Plus(y, i), v))
		gives(t, ws1s.Valid)(solver.Prove(ctx, ws1s.Less(x, v)))
		if err := solver.Pop(); err != nil {
			t.Fatal(err)
		}
	}
	if growth := liveHeap() - before; growth > 2<<20 {
		t.Errorf("the heap grew by %d bytes", growth)
	}
	runtime.KeepAlive(solver)
}

func TestReset(t *testing.T) {
	t.Parallel()
	solver := ws1s.NewSolver(ws1s.WithShortestModel())
	solver.Push()
	solver.Assert(ws1s.False(), p)
	gives(t, ws1s.Unsatisfiable)(solver.Decide(ctx, q))
	solver.Reset()
	m := gives(t, ws1s.Satisfiable)(solver.Decide(ctx, ws1s.Or(ws1s.In(ws1s.Const(1), A), ws1s.In(ws1s.Const(7), A)))).Model
	if m.String() != "A = {1}" || solver.Pop() == nil {
		t.Errorf("got %v, or a scope is still open", m)
	}
}

func TestStatsOfEveryCall(t *testing.T) {
	t.Parallel()
	for name, call := range calls {
		var once, twice ws1s.Stats
		f := ws1s.Exists(x, ws1s.Less(x, ws1s.Const(0)))
		_ = call(ctx, f, ws1s.WithStats(&once), ws1s.WithStats(&twice), ws1s.WithStats(nil))
		_ = call(ctx, f, ws1s.WithStats(&twice))
		if once.Steps == 0 || twice.Steps != 2*once.Steps || twice.PeakMemory != once.PeakMemory {
			t.Errorf("%s: got %+v, and for two calls %+v", name, once, twice)
		}
	}
}

func TestNilAssumptionIsNamed(t *testing.T) {
	t.Parallel()
	_, err := ws1s.UnsatCore(ctx, []ws1s.Formula{p, nil})
	if got, want := fmt.Sprint(err), "assumption 1: malformed expression: it is nil"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestVetReportsACopyOfASolver(t *testing.T) {
	t.Parallel()
	if !oracle.Long() {
		t.Skip("it runs go vet")
	}
	file := filepath.Join(t.TempDir(), "copy.go")
	source := `package p
import (
	"github.com/selkie-solver/selkie/ws1s"
)
func Fork(s *ws1s.Solver) *ws1s.Solver { c := *s; return &c }`
	if err := os.WriteFile(file, []byte(source), 0o666); err != nil {
		t.Fatal(err)
	}
	out, err := exec.Command("go", "vet", "-copylocks", file).CombinedOutput()
	if err == nil || !strings.Contains(string(out), "copies lock value") {
		t.Errorf("go vet gave the error %v and the output %q", err, out)
	}
}
