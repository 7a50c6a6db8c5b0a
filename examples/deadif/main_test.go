package main

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/analysistest"
	"golang.org/x/tools/go/analysis/checker"
	"golang.org/x/tools/go/packages"
)

var seed = flag.Uint64("seed", 1, "the seed of the random programs")

func TestSample(t *testing.T) { analysistest.Run(t, analysistest.TestData(), analyzer, "sample") }

// TestReportsAreNeverTrueInARun analyses random functions, and runs them on values
// at the edges of their types.
func TestReportsAreNeverTrueInARun(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{"go.mod": "module random\ngo 1.24\n", "main.go": randomProgram(*seed, 200)} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	cmd := exec.Command("go", "run", "-gcflags=-N -l", ".")
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	wasTrue := map[string]bool{}
	for line := range strings.FieldsSeq(string(out)) {
		wasTrue[line] = true
	}

	loaded, err := packages.Load(&packages.Config{Mode: packages.LoadAllSyntax, Dir: dir}, ".")
	if err != nil {
		t.Fatal(err)
	}
	graph, err := checker.Analyze([]*analysis.Analyzer{analyzer}, loaded, nil)
	if err != nil || graph.Roots[0].Err != nil {
		t.Fatal(err, graph)
	}
	reports := graph.Roots[0].Diagnostics
	for _, d := range reports {
		if line := loaded[0].Fset.Position(d.Pos).Line; wasTrue[strconv.Itoa(line)] {
			t.Errorf("line %d: %s, but it was", line, d.Message)
		}
	}
	t.Logf("%d comparisons were true, and %d others are reported", len(wasTrue), len(reports))
	if len(wasTrue) < 100 || len(reports) < 100 {
		t.Error("that tests too little")
	}
}

// A generator writes a program with one comparison on a line, which prints the
// numbers of the lines whose comparison was true.
type generator struct {
	*rand.Rand
	lines     []string
	typ       string // of the variables of the function at hand
	constants []string
}

// edges has the constants for each type, which are its inputs too.
var edges = map[string][]string{
	"int8":   {"0", "1", "2", "5", "-1", "-3", "100", "126", "127", "-127", "-128"},
	"uint8":  {"0", "1", "2", "5", "127", "128", "200", "254", "255"},
	"int64":  {"0", "1", "2", "-1", "(1<<39)", "(1<<40)", "(1<<40+1)", "(-1<<41)", "(1<<62)", "(1<<63-2)", "(1<<63-1)", "(-1<<63)"},
	"uint64": {"0", "1", "2", "5", "(1<<39-1)", "(1<<40)", "(1<<63-1)", "(1<<63)", "(1<<64-2)", "(1<<64-1)"},
}

var typeNames = []string{"int8", "uint8", "int64", "uint64"}

func randomProgram(seed uint64, functions int) string {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0))}
	g.line("package main")
	g.line("var wasTrue [1 << 16]bool")
	var calls []string
	for i := range functions {
		g.typ = g.pick(typeNames...)
		g.constants = edges[g.typ]
		g.line("func f%d(x, y %s, s []byte) {", i, g.typ)
		g.block(3, false)
		g.line("}")
		calls = append(calls, fmt.Sprintf("run(f%d, %s)", i, strings.Join(g.constants, ", ")))
	}
	g.line(`func run[T any](f func(T, T, []byte), inputs ...T) {
		for _, x := range inputs { for _, y := range inputs { for n := range 4 {
			func() { defer func() { recover() }(); f(x, y, make([]byte, n, 5)) }()
		}}}
	}`)
	g.line("func main() { %s; for line := range wasTrue { if wasTrue[line] { println(line) } } }", strings.Join(calls, "; "))
	return strings.Join(g.lines, "\n")
}

func (g *generator) line(format string, args ...any) {
	g.lines = append(g.lines, fmt.Sprintf(format, args...))
}

func (g *generator) pick(from ...string) string { return from[g.IntN(len(from))] }

func (g *generator) term() string {
	v, k := g.pick("x", "x", "y"), g.pick(g.constants...)
	divisor := g.pick(g.constants[1:]...)
	return g.pick(v, v, v, v+" + "+k, v+" - "+k, k+" + "+v, k+" - "+v, v+" & "+k, v+" % "+divisor, v+" / "+divisor, v+" >> 1",
		"x"+g.pick(" + ", " - ", " * ", " / ", " % ", " & ", " | ", " ^ ", " &^ ", " << ", " >> ")+"y", v+" * "+k, v+" | "+k, g.pick("-", "^")+v,
		fmt.Sprintf("%s(%s(%s))", g.typ, g.pick(typeNames...), v), g.typ+"(len(s))", g.typ+"(cap(s))",
		fmt.Sprintf("%s(%s, %s)", g.pick("min", "max"), v, g.pick("y", k)))
}

func (g *generator) block(depth int, inLoop bool) {
	for range 1 + g.IntN(4) {
		switch choice := g.IntN(10); {
		case choice < 5 && depth > 0:
			comparison := g.term() + g.pick(" < ", " <= ", " == ", " != ", " > ", " >= ") + g.pick(g.term(), g.pick(g.constants...))
			g.line("if %s { wasTrue[%d] = true", comparison, len(g.lines)+1)
			g.block(depth-1, inLoop)
			exit := "return"
			if inLoop {
				exit = g.pick("break", "continue")
			}
			g.line("%s } else {", g.pick("", "", exit))
			g.block(depth-1, inLoop)
			g.line("}")
		case choice == 5 && depth > 0:
			g.line("for range 3 {")
			g.block(depth-1, true)
			g.line("}")
		case choice == 6:
			g.line("%s", g.pick("_ = s[x]", "s = s[1:]", "s = s[:y]", "s = s[x:]", "s = s[x:y]", "s = append(s, 1)"))
		default:
			g.line("%s = %s", g.pick("x", "y"), g.pick(g.term(), g.term(), g.pick(g.constants...)))
		}
	}
}
