package mona_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"testing/fstest"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

func Example() {
	ctx := context.Background()
	p, err := mona.Parse(ctx, "even.mona", []byte(`
		var1 n where n > 2;
		ex2 Even: 0 in Even & n in Even & all1 i: i < n => (i in Even <=> i + 1 notin Even);
	`))
	if err != nil {
		log.Fatal(err)
	}
	r, err := p.Decide(ctx, ws1s.WithShortestModel())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Verdict)
	fmt.Println("example:", r.Example)
	fmt.Println("counter-example:", r.Counterexample)
	// Output:
	// satisfiable
	// example: n = 4
	// counter-example: n = 3
}

// A program is two ordinary formulas, so Go code can add to it.
func ExampleLoad() {
	ctx := context.Background()
	files := fstest.MapFS{ // or os.DirFS, or an embed.FS
		"gap.mona":    {Data: []byte(`include "lib/gap.inc"; var1 x, y; gap(x, y);`)},
		"lib/gap.inc": {Data: []byte(`pred gap(var1 a, b) = a + 3 = b;`)},
	}
	p, err := mona.Load(ctx, files, "gap.mona")
	if err != nil {
		log.Fatal(err)
	}
	r, err := ws1s.Decide(ctx, ws1s.And(p.Assumptions, p.Formula, ws1s.Eq(p.Nat("y"), ws1s.Const(10))))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Model.Nat(p.Nat("x")))
	// Output: 7
}

func ExampleError() {
	_, err := mona.Parse(context.Background(), "typo.mona", []byte("var2 Busy;\n0 in Bussy;"))
	fmt.Println(err)
	// Output:
	// typo.mona:2:6: "Bussy" is not declared: did you mean "Busy"?
	// 0 in Bussy;
	//      ^
}

func ExampleProgram_Decide() {
	ctx := context.Background()
	p, err := mona.Parse(ctx, "clash.mona", []byte(`var1 x where x > 5; assert x < 3; true;`))
	if err != nil {
		log.Fatal(err)
	}
	r, err := p.Decide(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Verdict, "- contradictory assumptions:", r.Contradictory)
	// Output: unsatisfiable - contradictory assumptions: true
}

func ExampleProgram_Examples() {
	ctx := context.Background()
	p, err := mona.Parse(ctx, "gap.mona", []byte(`var1 x, y; x + 2 = y & y < 5;`))
	if err != nil {
		log.Fatal(err)
	}
	for m, err := range p.Examples(ctx) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(m)
	}
	// Output:
	// x = 0, y = 2
	// x = 1, y = 3
	// x = 2, y = 4
}

func ExampleProgram_Analyze() {
	ctx := context.Background()
	p, err := mona.Parse(ctx, "ack.mona", []byte(`var2 Req, Ack; all1 t: t in Req => t + 1 in Ack;`))
	if err != nil {
		log.Fatal(err)
	}
	analysis, err := p.Analyze(ctx)
	if err != nil {
		log.Fatal(err)
	}
	word := analysis.Counterexample
	fmt.Println(analysis.Vars, word.Length, word.Rows)
	fmt.Println(word.Model)
	// Output:
	// [Req Ack] 1 [X1 XX]
	// Req = {0}, Ack = {}
}

// The automaton of "eventually Ack", as "mona -u -xw" prints it.
func ExampleProgram_Automaton() {
	ctx := context.Background()
	p, err := mona.Parse(ctx, "ack.mona", []byte(`m2l-str; var2 Ack; ex1 t: t in Ack;`))
	if err != nil {
		log.Fatal(err)
	}
	a, err := p.Automaton(ctx)
	if err != nil {
		log.Fatal(err)
	}
	if err := a.Unrestrict().WriteDFA(ctx, os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// MONA DFA
	// number of variables: 1
	// variables: Ack
	// orders: 2
	// states: 3
	// initial: 0
	// bdd nodes: 3
	// final: -1 -1 1
	// behaviour: 0 1 2
	// bdd:
	//  -1 1 0
	//  0 0 2
	//  -1 2 0
	// end
}

// One program exports an automaton, and another imports it.
func ExampleProgram_Export() {
	ctx := context.Background()
	files := fstest.MapFS{}
	p, err := mona.Parse(ctx, "a.mona", []byte(`var1 a, b; execute export("next.dfa", b = a + 1);`))
	if err != nil {
		log.Fatal(err)
	}
	err = p.Export(ctx, func(name string, data []byte) error {
		files[name] = &fstest.MapFile{Data: data}
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}

	p, err = mona.Parse(ctx, "b.mona", []byte(`all1 x: ex1 y: import("next.dfa", a -> x, b -> y);`), mona.WithFS(files))
	if err != nil {
		log.Fatal(err)
	}
	r, err := p.Decide(ctx)
	fmt.Println(r.Verdict, err)
	// Output: valid <nil>
}

func ExampleFormat() {
	x, other, s := ws1s.NewNat("x"), ws1s.NewNat("x"), ws1s.NewSet("in")
	text, err := mona.Format(context.Background(), ws1s.And(
		ws1s.In(x, s),
		ws1s.ForAll(other, ws1s.Implies(ws1s.In(other, s), ws1s.LessEq(other, ws1s.Plus(x, 2))))))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s", text)
	// Output:
	// ws1s;
	// var1 x;
	// var2 in_;
	// x in in_;
	// all1 x_2: x_2 in in_ => x_2 <= x + 2;
}
