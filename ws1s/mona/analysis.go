package mona

import (
	"context"
	"fmt"
	"strconv"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/dfafile"
)

// An Analysis is the example and the counter-example that MONA prints for a program.
// Each is the least word of its kind: by length, then letter by letter, then
// variable by variable, with 0 before 1.
type Analysis struct {
	Vars                    ws1s.Vars // as [Automaton.Vars] gives them
	Example, Counterexample *Word     // nil if there is none
}

// A Word is an example or a counter-example.
type Word struct {
	// Length is the number of positions. The letter of the Booleans does not count.
	Length int
	// Rows has Length+1 cells for each variable, the first for the letter of the
	// Booleans: '0', '1', or 'X' where the bit does not matter, whatever follows.
	//
	// It is nil if that would be more than [ws1s.MaxListed] cells in all. The word is
	// then of least length, but may not be the least.
	Rows []string
	// Model has the value of each variable, with X read as 0.
	Model *ws1s.Model
	// Exactness is Canonical for every word with Rows, except from [Program.AnalyzeBounded].
	Exactness Exactness
}

// Exactness says how close a right example or counter-example is to the one that MONA prints.
type Exactness int

const (
	// Canonical is MONA's word.
	Canonical Exactness = iota
	// LeastValues is MONA's word, but it may have a '0' where that has an 'X'.
	LeastValues
	// LeastLength is a word as short as MONA's.
	LeastLength
	// AnyLength is a word that may be longer.
	AnyLength
)

// tooLong reports whether a word has too many cells to spell them out.
func tooLong(length, vars int) bool { return vars > 0 && length >= ws1s.MaxListed/vars }

// Analyze returns the least words that a accepts and rejects. It fails only for the
// limits of ctx.
func (a *Automaton) Analyze(ctx context.Context) (analysis Analysis, err error) {
	if a.States() == 0 {
		return analysis, errNoAutomaton
	}
	defer budget.Catch(&err)
	b := budget.Of(ctx)
	b.Poll()
	example := newWord(b, a.vars, a.threeValued.LeastWord(b, dfafile.Accept))
	counterexample := newWord(b, a.vars, a.threeValued.LeastWord(b, dfafile.Reject))
	return Analysis{a.Vars(), example, counterexample}, nil
}

// newWord returns the word with the given letters, or nil if there are none.
func newWord(b *budget.Budget, vars ws1s.Vars, letters [][]byte) *Word {
	if letters == nil {
		return nil
	}
	w := &Word{Length: len(letters) - 1, Model: new(ws1s.Model)}
	for track, v := range vars {
		row := budget.Make[byte](b, len(letters))
		var ones []int // positions, of which the Booleans' letter is -1
		for i, letter := range letters {
			b.Step(1)
			row[i] = letter[track]
			if row[i] == '1' {
				ones = budget.Append(b, ones, i-1)
			}
		}
		switch v := v.(type) {
		case *ws1s.BoolVar:
			w.Model.AssignBool(v, row[0] == '1')
		case *ws1s.NatVar:
			first := 0
			if len(ones) > 0 {
				first = ones[0]
			}
			w.Model.AssignNat(v, first)
		case *ws1s.SetVar:
			w.Model.AssignSet(v, ones...)
		}
		if !tooLong(w.Length, len(vars)) {
			w.Rows = append(w.Rows, string(row))
		}
	}
	return w
}

// String returns the analysis as "mona -q" prints it. A word without Rows lacks
// those lines, and its sets are written with ranges, as in {5,...,600000000}.
func (a Analysis) String() string {
	var text []byte
	switch {
	case a.Example == nil && a.Counterexample == nil:
		return "Formula is unsatisfiable\n"
	case a.Example == nil:
		return string(a.appendWord([]byte("Formula is unsatisfiable\n\n"), "counter-example", a.Counterexample))
	case a.Counterexample == nil:
		text = []byte("Formula is valid\n")
	default:
		text = a.appendWord(text, "counter-example", a.Counterexample)
	}
	if len(a.Vars) > 0 {
		text = append(text, '\n')
	}
	return string(a.appendWord(text, "satisfying example", a.Example))
}

func (a Analysis) appendWord(text []byte, kind string, w *Word) []byte {
	text = fmt.Appendf(text, "A %s of least length (%d) is:\n", kind, w.Length)
	for i, row := range w.Rows {
		if i < len(a.Vars) && row != "" {
			text = fmt.Appendf(text, "%-15s %c %s\n", nameOf(a.Vars[i]), row[0], row[1:])
		}
	}
	text = append(text, '\n')
	for _, v := range a.Vars {
		text = append(text, nameOf(v)+" = "...)
		switch v := v.(type) {
		case *ws1s.BoolVar:
			text = strconv.AppendBool(text, w.Model.Bool(v))
		case *ws1s.NatVar:
			text = strconv.AppendInt(text, int64(w.Model.Nat(v)), 10)
		case *ws1s.SetVar:
			text = appendSet(text, w, v)
		}
		text = append(text, '\n')
	}
	return text
}

func nameOf(v ws1s.Var) string {
	if v == nil {
		return ""
	}
	return v.Name()
}

func appendSet(text []byte, w *Word, s *ws1s.SetVar) []byte {
	text = append(text, '{')
	separator := ""
	add := func(n int) {
		text = strconv.AppendInt(append(text, separator...), int64(n), 10)
		separator = ","
	}
	asRanges := w.Rows == nil || w.Model.Len(s) > ws1s.MaxListed
	for first, last := range w.Model.Runs(s) {
		add(first)
		if asRanges && last > first+1 {
			text = append(text, ",..."...)
			add(last)
			continue
		}
		for n := first; n < last; n++ {
			add(n + 1)
		}
	}
	return append(text, '}')
}
