package mona_test

import (
	"errors"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/selkie-solver/selkie/internal/testbed/peer"
	"github.com/selkie-solver/selkie/internal/testbed/programs"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

// hasZero is an automaton for "0 in A", whose initial state is not the first.
const hasZero = `MONA DFA
number of variables: 1
variables: A
orders: 2
states: 4
initial: 3
bdd nodes: 4
final: -1 1 -1 0
behaviour: 0 2 1 3
bdd:
 -1 0 0
 0 0 2
 -1 1 0
 -1 2 0
end
`

// exported returns the files that the programs export.
func exported(t testing.TB, texts ...string) fstest.MapFS {
	t.Helper()
	fsys := fstest.MapFS{}
	for _, text := range texts {
		err := parse(t, text).Export(t.Context(), func(name string, data []byte) error {
			fsys[name] = &fstest.MapFile{Data: data}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	return fsys
}

func exportedLibrary(t testing.TB) fstest.MapFS {
	var texts []string
	for _, a := range programs.Library {
		texts = append(texts, a.Program)
	}
	return exported(t, texts...)
}

func TestImport(t *testing.T) {
	t.Parallel()
	fsys := exportedLibrary(t)
	fsys["zero.dfa"] = &fstest.MapFile{Data: []byte(hasZero)}
	fsys["windows.dfa"] = &fstest.MapFile{Data: []byte("\uFEFF" + strings.ReplaceAll(hasZero, "\n", "\r\n"))}
	wide := []byte{0xFF, 0xFE} // as PowerShell redirects the output of a command
	for _, c := range []byte(hasZero) {
		wide = append(wide, c, 0)
	}
	fsys["wide.dfa"] = &fstest.MapFile{Data: wide}
	for _, text := range []string{
		`var2 S; import("wide.dfa", A -> S) <=> 0 in S;`,
		`var2 S; import("zero.dfa", A -> S) <=> 0 in S;`,
		`var2 S; import("./windows.dfa", A -> S) <=> 0 in S;`,
		`var2 S; var1 x; var0 q; import("member.dfa", c -> S, a -> q, b -> x) <=> (q <=> x in S);`,
		`var1 x; ~import("near.dfa", a -> x, b -> x);`,
		`var1 x, y; import("near.dfa", a -> x, b -> y) | y <= x;`,
		`all1 x: all1 y: import("near.dfa", a -> x, b -> y) => y <= x + 2;`,
		`pred f(var2 S) = import("zero.dfa", A -> S); var2 S, R; f(S) & f(R) <=> f(S inter R);`,
		`macro f(var1 x, y) = import("near.dfa", a -> x, b -> y); var1 n; f(n, n + 1) & ~f(n + 1, n);`,
		`m2l-str; pred f(var2 S) = import("begins.dfa", a -> S); var2 S; f(S) & 2 in $ => S = {0, 2};`,
		`defaultwhere2(P) = import("zero.dfa", A -> P); all2 S: min S = 0;`,
	} {
		if r, err := parse(t, text, mona.WithFS(fsys)).Decide(t.Context()); r.Verdict != ws1s.Valid {
			t.Errorf("%s\ngot %v, %v, with the counter-example %v", text, r.Verdict, err, r.Counterexample)
		}
	}
}

// TestImportWithoutDontCare imports "A is a number", which rejects a track
// without a 1. A quantifier tries that track too, unless an atom rules it out.
func TestImportWithoutDontCare(t *testing.T) {
	t.Parallel()
	file := strings.NewReplacer("orders: 2", "orders: 1", "0 2 1 3", "1 2 1 3").Replace(hasZero)
	for text, want := range map[string]peer.Verdict{
		`all1 x: import("a.dfa", A -> x);`:                         peer.Unsatisfiable,
		`all1 x: import("a.dfa", A -> x) & x = x;`:                 peer.Valid,
		`var1 x; import("a.dfa", A -> x);`:                         peer.Valid,
		`macro m(var1 y) = import("a.dfa", A -> y); ex1 x: ~m(x);`: peer.Valid,
	} {
		if got, err := answer(t.Context(), parse(t, text, mona.WithFS(files("a.dfa", file)))); got.Verdict != want {
			t.Errorf("%s\ngot %v, %v; want %v", text, got, err, want)
		}
		t.Run("mona", func(t *testing.T) {
			dir := t.TempDir()
			writeFile(t, dir, "a.dfa", file)
			if got, output := peer.AskIn(t, dir, text); got.Verdict != want {
				t.Errorf("%s\nmona says\n%s", text, output)
			}
		})
	}
}

// TestMonaImportsOurExports has mona compare each file with the formula it came from.
func TestMonaImportsOurExports(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	for name, file := range exportedLibrary(t) {
		writeFile(t, dir, name, string(file.Data))
	}
	for _, a := range programs.Library {
		declarations, rest, _ := strings.Cut(a.Program, "execute export(")
		_, formula, _ := strings.Cut(strings.TrimSuffix(rest, ");"), ", ")
		call := `import("` + a.File + `"` + ", a -> a, b -> b, c -> c"[:8*len(a.Orders)] + ")"
		if got, output := peer.AskIn(t, dir, declarations+call+" <=> ("+formula+");"); got.Verdict != peer.Valid {
			t.Errorf("%s: mona says\n%s", a.File, output)
		}
	}
}

func TestExport(t *testing.T) {
	t.Parallel()
	p := parse(t, `var1 x; pred f(var1 a) = export("in pred.dfa", a = 1); export("/a.dfa", export("b.dfa", x > 0) & x < 2); f(x);`)
	if got, want := p.Exports(), []string{"/a.dfa", "b.dfa", "in pred.dfa"}; !slices.Equal(got, want) {
		t.Errorf("got the names %q, want %q", got, want)
	}
	if got, err := answer(t.Context(), p); got.Example != 2 {
		t.Errorf("got %v, %v; want an example of length 2", got, err)
	}
	full, calls := errors.New("the disk is full"), 0
	if err := p.Export(t.Context(), func(string, []byte) error { calls++; return full }); err != full || calls != 1 {
		t.Errorf("got %v after %d calls", err, calls)
	}
	if err := p.Export(t.Context(), func(string, []byte) error { return nil }, ws1s.WithMemoryLimit(1)); !errors.Is(err, ws1s.ErrMemoryLimit) {
		t.Errorf("got %v, want ErrMemoryLimit", err)
	}
	file := exported(t, `var1 x; macro m(var0 b) = ex1 x: export("twins.dfa", b & x = 1); m(x = 0);`)["twins.dfa"]
	if !strings.Contains(string(file.Data), "\nvariables: x x_2\norders: 1 1\n") {
		t.Errorf("got\n%s", file.Data)
	}
}

func TestExportsToOneFile(t *testing.T) {
	t.Parallel()
	for text, kept := range map[string]string{
		`export("f", 0 in A) & export("./f", 1 in A);`:               "0",
		`export("f", 1 in A); export("f", 0 in A);`:                  "1",
		`export("f", 0 in A); assert export("f", 1 in A);`:           "0",
		`execute export("f", 0 in A); export("f", 1 in A);`:          "0",
		`execute export("f", 0 in A); execute export("f", 1 in A);`:  "1",
		`export("f", 0 in A); verify export("f", 1 in A);`:           "1",
		`execute export("f", 0 in A) | export("f", 1 in A); 2 in A;`: "0",
	} {
		text = "var2 A; " + text
		check := `var2 S; import("f", A -> S) <=> ` + kept + " in S;"
		written := exported(t, text)
		if r, err := parse(t, check, mona.WithFS(written)).Decide(t.Context()); r.Verdict != ws1s.Valid || len(written) != 1 {
			t.Errorf("%s\ngot %d files, and %v, %v", text, len(written), r.Verdict, err)
		}
		t.Run("mona", func(t *testing.T) {
			dir := t.TempDir()
			peer.AskIn(t, dir, text)
			if got, output := peer.AskIn(t, dir, check); got.Verdict != peer.Valid {
				t.Errorf("%s\nmona says\n%s", text, output)
			}
		})
	}
}

// TestReleasedExportsImport reads a file that the first release wrote. It has a leaf
// for every state, and is not minimal.
func TestReleasedExportsImport(t *testing.T) {
	t.Parallel()
	const text = `var0 q; var1 x; var2 S; import("released.dfa", a -> q, b -> x, c -> S) <=> (q <=> x in S);`
	if r, err := parse(t, text, mona.WithFS(os.DirFS("testdata"))).Decide(t.Context()); r.Verdict != ws1s.Valid {
		t.Errorf("got %v, %v", r.Verdict, err)
	}
}

func TestDamagedAutomata(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ old, new, message string }{
		{"MONA DFA", "MONA GTA", `line 1: expected "MONA DFA", found "GTA"`},
		{"variables: 1", "variables: 2", "line 4: there are 1 names for 2 variables"},
		{"1\nvariables: A\norders: 2", "2\nvariables: A A\norders: 2 2", `two of its variables have the name "A"`},
		{"orders: 2", "orders: 3", "line 4: expected the order of a variable, from 0 to 2"},
		{"states: 4", "states: 2000000000", "line 5: the file ends too early: the number of states is 2000000000"},
		{"initial: 3", "initial: 4", "line 6: expected the initial state, from 0 to 3"},
		{"-1 1 -1 0", "-1 1 -1", `line 9: expected the status of a state, from -1 to 1, found "behaviour:"`},
		{"0 2 1 3", "0 2 1 4", "line 9: expected the node of a state"},
		{" 0 0 2", " 1 0 2", "line 12: expected the variable of a node"},
		{" 0 0 2", " 0 1 2", "line 12: node 1 leads to a node whose variable is not a later one"},
		{"-1 2 0", "-1 9 0", "line 14: expected the state of a leaf"},
		{"end\n", "", `expected "end", found the end of the file`},
		{"end", strings.Repeat("x", 1<<17), "a word is longer"},
	} {
		fsys := files("a.dfa", strings.Replace(hasZero, c.old, c.new, 1))
		_, err := mona.Parse(t.Context(), "a", []byte(`var2 S; import("a.dfa", A -> S);`), mona.WithFS(fsys))
		if err == nil || !strings.Contains(err.Error(), c.message) {
			t.Errorf("%.20q: got %v, want %s", c.new, err, c.message)
		}
	}
}
