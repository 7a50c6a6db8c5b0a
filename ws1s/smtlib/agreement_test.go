package smtlib_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/internal/testbed/peer"
	"github.com/selkie-solver/selkie/ws1s"
)

// A scriptWriter draws terms over the names x, y and p, which its binders reuse.
type scriptWriter struct {
	*rand.Rand
	calls bool // whether f and g are defined
}

// expand replaces each I in one of the templates by an integer, each B by a Boolean,
// and each K by a constant that is not 0.
func (w scriptWriter) expand(depth int, templates ...string) string {
	return hole.ReplaceAllStringFunc(templates[w.IntN(len(templates))], func(letter string) string {
		switch letter {
		case "I":
			return w.integer(depth - 1)
		case "B":
			return w.boolean(depth - 1)
		}
		return w.expand(0, "1", "2", "3", "(- 2)", "(+ 1 4)")
	})
}

var hole = regexp.MustCompile(`\b[IBK]\b`)

func (w scriptWriter) integer(depth int) string {
	switch {
	case depth <= 0 || w.IntN(3) == 0:
		return w.expand(0, "x", "|y|", "0", "K")
	case w.calls && w.IntN(6) == 0:
		return w.expand(depth, "(f I B)")
	}
	return w.expand(depth, "(+ I I I)", "(- I)", "(- I I I)", "(* K I)", "(* I K)", "(div I K)", "(mod I K)", "(abs I)",
		"(ite B I I)", "(let ((x I) (y I)) I)")
}

func (w scriptWriter) boolean(depth int) string {
	switch {
	case depth <= 0:
		return w.expand(0, "p", "(not p)", "(< I I)")
	case w.calls && w.IntN(8) == 0:
		return w.expand(depth, "(g I)")
	}
	return w.expand(depth, "(not B)", "(and B B)", "(or B B)", "(xor B B B)", "(=> B B B)", "(= B B B)", "(distinct B B)", "(ite B B B)",
		"(= I I)", "(distinct I I I)", "(< I I I)", "(<= I I)", "(> I I)", "(>= I I I)", "(let ((p B) (x I)) B)",
		"(forall ((p Bool)) B)")
}

func TestRandomDialoguesAgreeWithZ3(t *testing.T) {
	t.Parallel()
	w := scriptWriter{Rand: rand.New(rand.NewPCG(oracle.Seed(t), 0))}
	var script strings.Builder
	script.WriteString(xyp)
	for range oracle.Cases(30) {
		w.calls = false
		fmt.Fprintf(&script, "(push 1)(define-fun f ((x Int) (p Bool)) Int %s)\n(define-fun g ((y Int)) Bool %s)\n", w.integer(1), w.boolean(1))
		w.calls = true
		script.WriteString(w.expand(3, "(assert B)(check-sat)\n(push 2)(assert B)(assert B)(check-sat)\n(pop 1)(assert B)(check-sat-assuming (p))(pop 2)\n"))
	}
	want, theirs := peer.AskZ3(t, script.String())
	ours := respond(t, script.String(), ws1s.WithStepLimit(3e6))
	got := peer.ParseZ3(ours)
	if len(got) != len(want) || slices.Contains(got, peer.Refused) {
		t.Fatalf("%s\nwe say\n%s\nand z3\n%s", &script, ours, theirs)
	}
	agreed := map[peer.Verdict]int{}
	for i := range got {
		if got[i] == want[i] {
			agreed[got[i]]++
		} else if got[i].Decided() && want[i].Decided() {
			t.Errorf("%s\ncheck %d is %s, and z3 says %s", &script, i+1, got[i], want[i])
		}
	}
	if min(agreed[peer.Satisfiable], agreed[peer.Unsatisfiable]) < len(got)/10 {
		t.Errorf("of %d checks, too few agree: %v", len(got), agreed)
	}
}

// The limit on steps leaves out the files that take long, the same on every machine.
func TestQuickFilesAgreeWithTheIndex(t *testing.T) {
	t.Parallel()
	dir, entries := peer.SMTFolder.Index(t)
	stride := 4
	if oracle.Long() {
		stride = 1
	}
	tried, decided := 0, 0
	for i := 0; i < len(entries); i += stride {
		e := entries[i]
		if !e.Z3.Within(quickForZ3) {
			continue
		}
		text, err := os.ReadFile(filepath.Join(dir, e.File))
		if err != nil {
			t.Fatal(err)
		}
		tried++
		got := peer.FirstAnswer(respond(t, string(text), ws1s.WithStepLimit(3e5)))
		if got.Decided() {
			decided++
		}
		if got.Decided() && !e.Allows(got) {
			t.Errorf("%s is %s, and the index says %s", e.File, got, e.Verdict)
		}
	}
	if decided < tried/20 {
		t.Errorf("only %d of %d files are decided", decided, tried)
	}
}

const quickForZ3 = 50 * time.Millisecond
