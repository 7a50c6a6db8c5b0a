package families_test

import (
	"fmt"
	"testing"

	"github.com/selkie-solver/selkie/internal/testbed/families"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

type family struct {
	name        string
	generate    func(n int) ws1s.Formula
	satisfiable bool
	large       int
}

func hornLeq(negations int) func(int) ws1s.Formula {
	return func(n int) ws1s.Formula { return families.HornLeq(n, negations) }
}

var all = []family{
	{"HornLeq", hornLeq(0), true, 200},
	{"HornLeq+3", hornLeq(3), true, 200},
	{"HornLeq+4", hornLeq(4), false, 200},
	{"HornIn", families.HornIn, true, 200},
	{"HornSub", families.HornSub, false, 200},
	{"HornTrans", families.HornTrans, false, 20},
	{"SetSingle", families.SetSingle, true, 200},
	{"SetClosed", families.SetClosed, false, 200},
	{"SetObvious", families.SetObvious, true, 200},
	{"Distinct", func(n int) ws1s.Formula { return families.Distinct(n, 4) }, true, 16},
	{"Partitioned", func(n int) ws1s.Formula { return families.Partitioned(n, 4) }, true, 60},
}

func decide(t testing.TB, f ws1s.Formula, engine ws1s.Engine, satisfiable bool) ws1s.Stats {
	t.Helper()
	result, err := ws1s.Decide(t.Context(), f, ws1s.WithEngine(engine))
	if err != nil || (result.Verdict == ws1s.Satisfiable) != satisfiable {
		t.Fatalf("%v: got %v, %v, want satisfiable = %t", engine, result.Verdict, err, satisfiable)
	}
	return result.Stats
}

// The small sizes, where the oracle reaches, establish each family's verdict.
func TestSmall(t *testing.T) {
	t.Parallel()
	type instance struct {
		ws1s.Formula
		satisfiable bool
	}
	instances := map[string]instance{
		"Distinct 4":  {families.Distinct(4, 2), true},
		"Distinct 5":  {families.Distinct(5, 2), false},
		"Partitioned": {families.Partitioned(4, 2), true},
		"HornIn":      {families.HornIn(3), true},
		"HornSub":     {families.HornSub(3), false},
		"HornTrans":   {families.HornTrans(3), false},
		"SetSingle":   {families.SetSingle(2), true},
		"SetClosed":   {families.SetClosed(2), false},
		"SetObvious":  {families.SetObvious(2), true},
	}
	for negations := range 5 {
		instances[fmt.Sprint("HornLeq+", negations)] = instance{families.HornLeq(4, negations), negations == 0 || negations%2 == 1}
	}
	for name, f := range instances {
		t.Run(name, func(t *testing.T) {
			language, ok := oracle.Of(f.Formula)
			if !ok || language.Satisfiable() != f.satisfiable {
				t.Fatalf("the oracle does not confirm satisfiable = %t (in its reach: %t)", f.satisfiable, ok)
			}
			for _, engine := range []ws1s.Engine{ws1s.Lazy, ws1s.Explicit, ws1s.Auto} {
				decide(t, f.Formula, engine, f.satisfiable)
			}
		})
	}
}

// A second has room for about 20 million steps.
func TestLarge(t *testing.T) {
	t.Parallel()
	for _, f := range all {
		t.Run(f.name, func(t *testing.T) {
			if steps := decide(t, f.generate(f.large), ws1s.Lazy, f.satisfiable).Steps; steps > 5e6 {
				t.Errorf("size %d takes %d steps", f.large, steps)
			}
		})
	}
}

func BenchmarkFamilies(b *testing.B) {
	for _, f := range all {
		b.Run(fmt.Sprint(f.name, "/", f.large), func(b *testing.B) {
			var stats ws1s.Stats
			for b.Loop() {
				stats = decide(b, f.generate(f.large), ws1s.Lazy, f.satisfiable)
			}
			b.ReportMetric(float64(stats.Steps), "steps")
		})
	}
}
