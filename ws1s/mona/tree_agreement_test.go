package mona_test

import (
	"os"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/internal/testbed/peer"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
	"github.com/selkie-solver/selkie/ws2s"
)

// treeOutcome returns which of the two examples an analysis has.
func treeOutcome(output string) (example, counterexample bool) {
	return strings.Contains(output, "A satisfying example"), strings.Contains(output, "A counter-example")
}

func TestRandomTreeProgramsAgreeWithMona(t *testing.T) {
	t.Parallel()
	peer.Mona(t)
	for number := range oracle.Cases(70) {
		text := randomTreeProgram(oracle.Seed(t), number)
		answer, output := peer.Ask(t, text)
		if answer.Verdict == peer.Unknown && !strings.Contains(output, "example") {
			continue
		}
		p := parse(t, text)
		r, err := p.Decide(t.Context(), ws1s.WithStepLimit(5_000_000))
		if example, counterexample := treeOutcome(output); err != nil || example != (r.TreeExample != nil) || counterexample != (r.TreeCounterexample != nil) {
			t.Errorf("case %d:\n%s\nMONA prints\n%s\nand we, with the error %v,\n%s", number, text, output, err, p.Tree.Analysis(r))
			continue
		}
		for i, m := range []*ws2s.Model{r.TreeExample, r.TreeCounterexample} {
			if m == nil {
				continue
			}
			pinned := text + assertions(p.Tree, m)
			answer, output := peer.Ask(t, pinned)
			if example, counterexample := treeOutcome(output); answer.Verdict != peer.Unknown && (example != (i == 0) || counterexample != (i == 1)) {
				t.Errorf("case %d: MONA does not confirm model %d:\n%s\n%s", number, i, pinned, output)
			}
		}
	}
}

// assertions returns the declarations that give the variables of a program their values in m.
func assertions(tree *mona.Tree, m *ws2s.Model) (text string) {
	term := func(node ws2s.Path) string {
		universe, path := tree.Locate(node)
		return strings.TrimSuffix(strings.Replace("root("+universe+")."+string(path), "()", "", 1), ".")
	}
	for _, v := range tree.Vars {
		var elements []string
		switch v := v.(type) {
		case *ws2s.BoolVar:
			text += map[bool]string{true: "assert ", false: "assert ~"}[m.Bool(v)] + v.Name() + ";\n"
			continue
		case *ws2s.NodeVar:
			text += "assert " + v.Name() + " = " + term(m.Node(v)) + ";\n"
			continue
		case *ws2s.SetVar:
			for _, node := range m.Set(v) {
				elements = append(elements, term(node))
			}
		}
		if elements == nil {
			text += "assert empty(" + v.Name() + ");\n"
		} else {
			text += "assert " + v.Name() + " = {" + strings.Join(elements, ", ") + "};\n"
		}
	}
	return text
}

// TestSharedTreePrograms bounds the steps of each, and so guards the strategies too.
func TestSharedTreePrograms(t *testing.T) {
	t.Parallel()
	dir, entries := peer.TreesFolder.Index(t)
	for _, e := range entries {
		steps := int64(1_000_000)
		switch {
		case e.Suite() == "basic", e.Suite() == "families" && !strings.Contains(e.File, "tree-sub-"):
		case !oracle.Long():
			continue
		default:
			steps = 40_000_000
		}
		p, err := mona.Load(t.Context(), os.DirFS(dir), e.File)
		if err != nil {
			t.Fatal(err)
		}
		if r, err := p.Decide(t.Context(), ws1s.WithStepLimit(steps)); err != nil || !e.Allows(peer.Verdict(r.Verdict.String())) {
			t.Errorf("%s: got %v, %v; want %v", e.File, r.Verdict, err, e.Verdict)
		}
	}
}
