package nfa

// The constructors of sequences. Those of sets are in sets.go.

// class returns the term of one symbol from some ranges, which are given by their
// first and last symbols, ascend and do not touch.
func (s *Store) class(ends ...Symbol) Term {
	if len(ends) == 0 {
		return Empty
	}
	base := len(s.stack)
	for _, c := range ends {
		s.push(Term(c))
	}
	t := s.intern(opClass, s.stack[base:]...)
	s.stack = s.stack[:base]
	return t
}

// Literal returns the term of one word.
func (s *Store) Literal(word []Symbol) Term {
	switch len(word) {
	case 0:
		return epsilon
	case 1:
		return s.class(word[0], word[0])
	}
	text, _ := s.texts.Add(s.b, word)
	return s.intern(opText, Term(text), 0)
}

// textOf returns the word of an opText with these operands.
func (s *Store) textOf(operands []Term) []Symbol { return s.texts.At(int32(operands[0]))[operands[1]:] }

// concat returns the term of head and then tail.
func (s *Store) concat(head, tail Term) Term {
	for head == Full && s.op(tail) == opConcat && s.nodes[s.operands(tail)[0]].optional {
		s.b.Step(1)
		tail = s.operands(tail)[1] // .*x?y = .*y
	}
	switch {
	case head == Empty || tail == Empty:
		return Empty
	case head == epsilon:
		return tail
	case tail == epsilon:
		return head
	case tail == Full && s.nodes[head].optional, head == Full && s.nodes[tail].optional:
		return Full
	case head == Full:
		return s.anywhere(tail)
	case tail == Full && s.op(head) == opRepeat:
		// x{3}.* = x{3,}.*, which covers x{4,}.*: see counts.go.
		repeat := s.operands(head)
		head = s.repeat(repeat[0], int32(repeat[1]), unbounded)
	}
	return s.intern(opConcat, head, tail)
}

// sequence returns the term of ts in a row.
func (s *Store) sequence(ts ...Term) Term {
	tail := epsilon
	for i := len(ts) - 1; i >= 0; i-- {
		tail = s.concat(ts[i], tail)
	}
	return tail
}

// repeat returns the term of least to most times body.
func (s *Store) repeat(body Term, least, most int32) Term {
	if least > most {
		return Empty
	}
	if s.nodes[body].optional {
		least = 0
	}
	switch {
	case most == 0 || body == epsilon || body == Empty && least == 0:
		return epsilon
	case body == Empty || s.isStar(body) || most == 1 && (least == 1 || s.nodes[body].optional):
		return body
	}
	return s.intern(opRepeat, body, Term(least), Term(most))
}

func (s *Store) star(body Term) Term { return s.repeat(body, 0, unbounded) }

func (s *Store) isStar(t Term) bool {
	return s.op(t) == opRepeat && s.operands(t)[1] == 0 && s.operands(t)[2] == unbounded
}
