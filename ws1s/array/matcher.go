package array

import (
	"encoding/binary"
	"regexp/syntax"
	"slices"
	"unicode"
)

// A matcher is the machine of a regular expression. It runs the threads of the
// compiled program side by side, as package regexp does, and its state is the set
// of them. So exploring it is the subset construction.
type matcher struct {
	pattern string
	program *syntax.Prog
	classes classes
	tests   syntax.EmptyOp // those that the program makes between runes
}

func newMatcher(pattern string) (*matcher, error) {
	tree, err := syntax.Parse(pattern, syntax.Perl)
	if err != nil {
		return nil, err
	}
	program, err := syntax.Compile(tree.Simplify())
	if err != nil {
		return nil, err
	}
	m := &matcher{pattern: pattern, program: program}
	for _, inst := range program.Inst {
		if inst.Op == syntax.InstEmptyWidth {
			m.tests |= syntax.EmptyOp(inst.Arg)
		}
	}
	m.findClasses()
	return m, nil
}

// The tests that look at what the rune on either side is.
const (
	lineTests = syntax.EmptyBeginLine | syntax.EmptyEndLine
	wordTests = syntax.EmptyWordBoundary | syntax.EmptyNoWordBoundary
)

// findClasses divides the runes wherever some instruction tells two neighbours apart.
func (m *matcher) findClasses() {
	starts := slices.Clone(encodingClasses[:])
	addRanges := func(ends ...rune) {
		for pair := range slices.Chunk(ends, 2) {
			starts = append(starts, pair[0], pair[1]+1)
		}
	}
	if m.tests&lineTests != 0 {
		addRanges('\n', '\n')
	}
	if m.tests&wordTests != 0 {
		addRanges('0', '9', 'A', 'Z', '_', '_', 'a', 'z')
	}
	seen := map[*rune]bool{} // a repetition shares its ranges
	for _, inst := range m.program.Inst {
		switch {
		case len(inst.Rune) == 1:
			r := inst.Rune[0]
			addRanges(r, r)
			for other := unicode.SimpleFold(r); other != r && syntax.Flags(inst.Arg)&syntax.FoldCase != 0; other = unicode.SimpleFold(other) {
				addRanges(other, other)
			}
		case len(inst.Rune) > 1 && !seen[&inst.Rune[0]]:
			seen[&inst.Rune[0]] = true
			addRanges(inst.Rune...)
		}
	}
	slices.Sort(starts)
	m.classes = slices.Compact(starts)
}

// noRune stands before the first rune of a string, and after the last.
const noRune rune = -1

// A progress is a state of a matcher.
type progress struct {
	decoder
	previous rune     // the rune before, or one that every test takes for it
	threads  []uint32 // the instructions to go on with, ascending
	matched  bool
}

// String spells p as varints, of which there are more than an answer has bytes.
func (p progress) String() string {
	if p.matched {
		return accepted
	}
	text := []byte{p.size, p.read}
	for _, r := range []rune{p.first, p.last, p.previous} {
		text = binary.AppendVarint(text, int64(r))
	}
	for _, pc := range p.threads {
		text = binary.AppendVarint(text, int64(pc))
	}
	return string(text)
}

func parseProgress(state string) progress {
	rest := []byte(state[2:])
	next := func() int64 {
		n, size := binary.Varint(rest)
		rest = rest[size:]
		return n
	}
	p := progress{decoder: decoder{state[0], state[1], rune(next()), rune(next())}, previous: rune(next())}
	for len(rest) > 0 {
		p.threads = append(p.threads, uint32(next()))
	}
	return p
}

func (*matcher) Tracks() int                 { return stringTracks }
func (*matcher) Start() string               { return progress{previous: noRune}.String() }
func (*matcher) Accepting(state string) bool { return state == accepted }
func (m *matcher) String() string            { return "matches " + m.pattern }

func (m *matcher) Next(state string, track int, one bool) string {
	if state == accepted || state == rejected || track == lengthTrack && !one {
		return state
	}
	p := parseProgress(state)
	emit := func(r rune) { m.advance(&p, r) }
	if track == lengthTrack {
		p.abandon(emit)
		emit(noRune)
		return answer(p.matched)
	}
	p.next(track-1, one, m.classes, emit)
	return p.String()
}

// advance starts a new thread, and runs all up to the rune r and across it.
func (m *matcher) advance(p *progress, r rune) {
	passing := syntax.EmptyOpContext(p.previous, r)
	pending := append(p.threads, uint32(m.program.Start))
	seen := map[uint32]bool{}
	var threads []uint32
	for len(pending) > 0 {
		pc := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if seen[pc] {
			continue
		}
		seen[pc] = true
		switch inst := &m.program.Inst[pc]; inst.Op {
		case syntax.InstMatch:
			p.matched = true
		case syntax.InstAlt, syntax.InstAltMatch:
			pending = append(pending, inst.Out, inst.Arg)
		case syntax.InstCapture, syntax.InstNop:
			pending = append(pending, inst.Out)
		case syntax.InstEmptyWidth:
			if syntax.EmptyOp(inst.Arg)&^passing == 0 {
				pending = append(pending, inst.Out)
			}
		case syntax.InstRune, syntax.InstRune1, syntax.InstRuneAny, syntax.InstRuneAnyNotNL:
			if inst.MatchRune(r) {
				threads = append(threads, inst.Out)
			}
		}
	}
	slices.Sort(threads)
	p.threads, p.previous = slices.Compact(threads), m.standIn(r)
}

// standIn returns one of three runes that the program's tests take for r.
func (m *matcher) standIn(r rune) rune {
	switch {
	case r == '\n' && m.tests&lineTests != 0:
		return '\n'
	case syntax.IsWordChar(r) && m.tests&wordTests != 0:
		return 'a'
	}
	return ' '
}
