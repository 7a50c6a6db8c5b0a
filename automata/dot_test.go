package automata_test

import (
	"context"
	"html"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/automata"
)

func draw(t rapid.TB, a *automata.DFA, names []string) string {
	t.Helper()
	var text strings.Builder
	if err := a.WriteDOT(context.Background(), &text, names); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

var drawnEdge = regexp.MustCompile(`(\d+) -> (\d+) \[label="(.*)"\]`)

// holds evaluates a label on unnamed tracks.
func holds(label string, l automata.Letter) bool {
	if inner, negated := strings.CutPrefix(label, "~("); negated {
		return !holds(strings.TrimSuffix(inner, ")"), l)
	}
	return label == "true" || slices.ContainsFunc(strings.Split(label, `\n| `), func(product string) bool {
		return !slices.ContainsFunc(strings.Split(product, " & "), func(literal string) bool {
			return slices.Contains(l, must(strconv.Atoi(strings.TrimLeft(literal, "~#")))) == (literal[0] == '~')
		})
	})
}

func TestDrawingIsTheAutomaton(t *testing.T) {
	t.Parallel()
	property(t, func(t *rapid.T, m machine, a *automata.DFA) {
		text := draw(t, a, nil)
		drawn := make(machine, a.States())
		for q := range drawn {
			drawn[q].Accepting = strings.Contains(text, "\t"+strconv.Itoa(q)+" [shape=doublecircle]")
		}
		for _, edge := range drawnEdge.FindAllStringSubmatch(text, -1) {
			from, to := &drawn[must(strconv.Atoi(edge[1]))], must(strconv.Atoi(edge[2]))
			for i, l := range letters {
				if holds(edge[3], l) {
					from.Edges = append(from.Edges, automata.Edge{Ones: l, Zeros: letters[len(letters)-1-i], To: to})
				}
			}
		}
		agree(t, drawn.dfa(), m.accepts)
	})
}

func TestLabelsStayShort(t *testing.T) {
	t.Parallel()
	var pairs []automata.Edge
	for i := range 3 {
		pairs = append(pairs, automata.Edge{Ones: []int{2 * i, 2*i + 1}, To: 1})
	}
	noPair := must(automata.Complement(t.Context(), machine{{Edges: pairs}, {Edges: []automata.Edge{{To: 1}}, Accepting: true}}.dfa()))
	if text := draw(t, noPair, strings.Fields("a b c d e f")); !strings.Contains(text, `"~(a & b\n| c & d\n| e & f)"`) {
		t.Errorf("eight products are not written as the negation of three:\n%s", text)
	}
	if text := draw(t, parity(20), nil); strings.Count(text, `\n| …"`) != 2 || len(text) > 5000 {
		t.Errorf("half a million products are not cut off:\n%s", text)
	}
}

// TestConjunctionsAreWrittenWhole draws "one of each pair", which has 2^n products.
func TestConjunctionsAreWrittenWhole(t *testing.T) {
	t.Parallel()
	for n, want := range map[int]string{
		1: `"#0\n| #1"`,
		2: `"~(~#0 & ~#1\n| ~#2 & ~#3)"`,
		13: `"(#0 | #1)\n& (#2 | #3)\n& (#4 | #5)\n& (#6 | #7)\n& (#8 | #9)\n& (#10 | #11)\n& (#12 | #13)\n& (#14 | #15)\n& (#16 | #17)` +
			`\n& (#18 | #19)\n& (#20 | #21)\n& (#22 | #23)\n& (#24 | #25)"`,
	} {
		var neither []automata.Edge
		for i := range n {
			neither = append(neither, automata.Edge{Zeros: []int{2 * i, 2*i + 1}, To: 1})
		}
		a := must(automata.Complement(t.Context(), machine{{Edges: neither}, {Edges: []automata.Edge{{To: 1}}, Accepting: true}}.dfa()))
		if text := draw(t, a, nil); !strings.Contains(text, want) {
			t.Errorf("%d pairs: want %s in\n%s", n, want, text)
		}
	}
}

func TestGraphvizShowsNamesAsText(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("dot"); err != nil {
		t.Skip("Graphviz is not installed")
	}
	for _, name := range []string{`"]; 7 -> 8 [label="`, `\N\G\`, "&lt;<b>", "a\n}"} {
		dot := exec.Command("dot", "-Tsvg")
		dot.Stdin = strings.NewReader(draw(t, must(automata.Singleton(t.Context(), 0)), []string{name}))
		svg, err := dot.CombinedOutput()
		if err != nil || !strings.Contains(html.UnescapeString(string(svg)), ">"+strconv.Quote(name)+"</text>") {
			t.Errorf("%q is not shown as it is: %v\n%s", name, err, svg)
		}
	}
}
