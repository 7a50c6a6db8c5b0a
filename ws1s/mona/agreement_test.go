package mona_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/internal/testbed/peer"
	"github.com/selkie-solver/selkie/internal/testbed/programs"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/dfafile"
)

var (
	programCount = flag.Uint64("programs", 300, "how many generated programs to compare with mona, in the full run")
	record       = flag.Bool("record", false, "whether to ask mona again for the recorded lengths")
)

func programsToDraw() uint64 {
	if oracle.Long() {
		return uint64(oracle.Cases(int(*programCount)))
	}
	return uint64(oracle.Cases(int(*programCount / 2)))
}

// TestAgreement compares with mona the verdicts, the least lengths and the
// exported automata of generated programs. The engines take turns.
func TestAgreement(t *testing.T) {
	t.Parallel()
	dir, count := libraryFolder(t), programsToDraw()
	tally, warned := map[peer.Verdict]int{}, 0
	for seed := *oracle.SeedFlag; seed < *oracle.SeedFlag+count; seed++ {
		want, output := askGenerated(t, dir, seed)
		tally[want.Verdict]++
		if want.Verdict == peer.Unknown || strings.Contains(output, "Variable ordering does not match") {
			continue // mona crashed, or has bound Booleans in an order of its own
		}
		text, part := programs.Generate(seed, false)
		writeFile(t, dir, "part.inc", part)
		engine := ws1s.Engine(seed % 3)
		err := agree(t.Context(), dir, text, output, ws1s.WithEngine(engine), ws1s.WithStepLimit(20_000_000))
		if gaveUp(err) && engine == ws1s.Lazy {
			t.Logf("seed %d is too hard for the lazy engine alone", seed)
			err = agree(t.Context(), dir, text, output, ws1s.WithEngine(ws1s.Auto))
		}
		if errors.Is(err, errWarned) {
			warned++
		} else if err != nil {
			t.Errorf("seed %d, engine %v: %v\n%s%s", seed, engine, err, part, text)
		}
	}
	t.Logf("mona's verdicts: %v; differences with a warning: %d", tally, warned)
	if undecided := tally[peer.Unknown] + tally[peer.Refused]; undecided > int(count/20) {
		t.Errorf("mona did not decide %d of %d programs", undecided, count)
	}
}

func writeFile(t *testing.T, dir, name, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

// TestRecordedAgreement needs no mona: it compares with the least lengths that
// mona gave for the first seeds. After a change to the generator, run it with -record.
func TestRecordedAgreement(t *testing.T) {
	t.Parallel()
	const name = "testdata/lengths.txt"
	if *record {
		recordLengths(t, name, 1000)
	}
	recorded, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	fsys, lines := exportedLibrary(t), strings.Split(strings.TrimSpace(string(recorded)), "\n")[1:]
	for _, line := range lines[:oracle.Size(len(lines))] {
		var seed uint64
		var example, counter int
		if _, err := fmt.Sscan(line, &seed, &example, &counter); err != nil {
			t.Fatal(err)
		}
		text, part := programs.Generate(seed, false)
		fsys["part.inc"] = &fstest.MapFile{Data: []byte(part)}
		p := parse(t, text, mona.WithFS(fsys))
		if got, err := answer(t.Context(), p); err != nil || !mayDiffer(p) && (got.Example != example || got.Counterexample != counter) {
			t.Errorf("seed %d: got %v, %v; want the lengths %d and %d\n%s%s", seed, got, err, example, counter, part, text)
		}
	}
}

func recordLengths(t *testing.T, name string, count uint64) {
	dir, lines := libraryFolder(t), "# seed, and what mona -o0 gave for the least lengths of an example and a counter-example\n"
	for seed := range count {
		if want, _ := askGenerated(t, dir, seed); want.Verdict.Decided() {
			lines += fmt.Sprintln(seed, want.Example, want.Counterexample)
		}
	}
	writeFile(t, ".", name, lines)
}

// libraryFolder returns a folder into which mona has exported the library.
func libraryFolder(t *testing.T) string {
	dir := t.TempDir()
	for _, a := range programs.Library {
		peer.AskIn(t, dir, a.Program)
	}
	return dir
}

func askGenerated(t *testing.T, dir string, seed uint64) (peer.Answer, string) {
	text, part := programs.Generate(seed, true)
	writeFile(t, dir, "part.inc", part)
	return peer.AskIn(t, dir, text)
}

// mayDiffer reports whether p meets a bug in mona that the generator does not avoid.
func mayDiffer(p *mona.Program) bool {
	return slices.ContainsFunc(p.Warnings, func(w *mona.Error) bool { return !strings.Contains(w.Message, "let0") })
}

// errWarned is for a difference in a program that the reader warns about.
var errWarned = errors.New("the program meets a bug in mona")

var goalHeading = regexp.MustCompile(`(?m)^Formula \S+:$`)

// agree compares a program with what mona printed for it, and wrote into dir.
func agree(ctx context.Context, dir, text, output string, opts ...ws1s.Option) (err error) {
	p, err := mona.Parse(ctx, "asked.mona", []byte(text), mona.WithFS(os.DirFS(dir)))
	if refused := peer.ParseMona(output).Verdict == peer.Refused; refused != (err != nil) {
		return fmt.Errorf("the error is %v, and mona says\n%s", err, output)
	} else if refused {
		return nil
	}
	defer func() {
		if err != nil && !gaveUp(err) && mayDiffer(p) {
			err = errWarned
		}
	}()
	goals, sections := append([]*mona.Program{p}, p.Verify...), goalHeading.Split(output, -1)
	if len(goals) != len(sections) {
		return fmt.Errorf("there are %d goals, and mona says\n%s", len(goals), output)
	}
	for i, goal := range goals {
		got, err := answer(ctx, goal, opts...)
		if err != nil {
			return err
		}
		if want := peer.ParseMona(sections[i]); got != want {
			return fmt.Errorf("goal %d: got %v, want %v", i, got, want)
		}
	}
	return p.Export(ctx, func(name string, ours []byte) error {
		theirs, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil {
			return err
		}
		os.Remove(filepath.Join(dir, name))
		return sameAutomaton(ctx, ours, theirs)
	})
}

// sameAutomaton checks that two files give every word the same of the three values.
func sameAutomaton(ctx context.Context, ours, theirs []byte) error {
	b := budget.Of(ctx)
	x, xOrders, errX := essence(b, ours)
	y, yOrders, errY := essence(b, theirs)
	if err := errors.Join(errX, errY); err != nil {
		return err
	}
	if !slices.Equal(xOrders, yOrders) {
		return fmt.Errorf("the export reads variables of the orders %v, and mona's %v", xOrders, yOrders)
	}
	for i := range x {
		if !dfa.Minimize(b, dfa.Product(b, dfa.Iff, x[i], y[i])).IsConst(true) {
			return fmt.Errorf("the export differs from mona's in the words that it %s", [...]string{"accepts", "rejects"}[i])
		}
	}
	return nil
}

// essence returns the accepted and the rejected words of a file, over just the
// variables that they depend on, and the orders of those.
func essence(b *budget.Budget, file []byte) (languages [2]*dfa.DFA, orders []int, err error) {
	a, err := dfafile.Read(b, string(file))
	if err != nil {
		return languages, nil, err
	}
	for i, status := range []dfafile.Status{dfafile.Accept, dfafile.Reject} {
		languages[i] = a.OnValues(b, func(s dfafile.Status) bool { return s == status })
	}
	read := slices.Compact(slices.Sorted(slices.Values(slices.Concat(languages[0].Tracks(), languages[1].Tracks()))))
	for _, track := range read {
		orders = append(orders, a.Vars[track].Order)
	}
	for i, d := range languages {
		languages[i] = dfa.Rename(b, d, func(track int) int { return slices.Index(read, track) })
	}
	return languages, orders, nil
}
