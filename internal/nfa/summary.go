package nfa

// A summary is what a term's operands tell about it at a glance.
type summary struct {
	op op
	// ends holds the contexts after which the string may end here.
	ends contexts
	// optional reports that the term matches the empty word, whatever is around it.
	optional bool
	// forks reports that [Store.alternatives] can split the term.
	forks bool
	// behind reports a test of the symbol before a place, and behindFirst one that
	// can come before the term has read a symbol.
	behind, behindFirst bool
	// Every word has from least to most symbols.
	least, most int32
	// distance guesses how far the term is from a word. It is least, except that
	// the operands of an intersection add up, so that progress in any of them shows.
	distance int32
	// slack is how many more threads than one the term stands for, as a union or by
	// counts that have been merged.
	slack int32
	// shape is equal for terms that differ only in the counts of repetitions.
	shape uint32
	// signature has a bit for the shape of each member. A union that includes another
	// has all the bits of that.
	signature uint64
}

func add(x, y int32) int32   { return int32(min(int64(x)+int64(y), unbounded)) }
func times(x, y int32) int32 { return int32(min(int64(x)*int64(y), unbounded)) }

// mixShapes hashes two shapes to one. Collisions only cost time.
func mixShapes(x, y uint32) uint32 {
	const goldenRatio = 0x9e3779b97f4a7c15 // 2^64/φ
	return uint32((uint64(x)<<32 | uint64(y) + 1) * goldenRatio >> 32)
}

// summarize returns the summary of the new term t.
func (s *Store) summarize(t Term, o op, operands []Term) summary {
	var m summary
	shape := uint32(t)
	switch o {
	case opEpsilon:
		m = summary{ends: everyContext, optional: true}
	case opClass:
		m = summary{least: 1, most: 1, distance: 1}
	case opText:
		n := int32(len(s.textOf(operands)))
		m = summary{least: n, most: n, distance: n}
	case opSearch:
		left := int32(len(s.textOf(operands)))
		m = summary{least: left, most: unbounded, distance: left}
		if left == 0 {
			m.ends, m.optional = everyContext, true
		}
	case opGroup:
		m = s.nodes[operands[0]].summary
		m.forks = false
		m.slack = 0
	case opUnion:
		m = s.summarizeUnion(operands)
	case opIntersection:
		m = s.summarizeIntersection(operands)
	case opConcat:
		head, tail := &s.nodes[operands[0]].summary, &s.nodes[operands[1]].summary
		m = summarizeConcat(head, tail)
		shape = mixShapes(head.shape, tail.shape)
	case opRepeat:
		least, most := int32(operands[1]), int32(operands[2])
		m = summarizeRepeat(s.nodes[operands[0]].summary, least, most)
		shape = mixShapes(uint32(operands[0]), unbounded)
	case opComplement:
		m = summary{ends: everyContext, optional: true, most: unbounded}
		if s.accepts(operands[0]) {
			m = summary{least: 1, most: unbounded, distance: 1}
		}
	case opAhead:
		m = summary{ends: s.nodes[operands[0]].ends}
	case opBehind:
		m = summary{ends: contexts(operands[0]), behind: true, behindFirst: true}
	case opAfter:
		inner := &s.nodes[operands[1]].summary
		m = summary{least: inner.least, most: inner.most, distance: inner.distance, slack: inner.slack}
		if inner.ends.has(context(operands[0])) {
			m.ends = everyContext
		}
		shape = mixShapes(uint32(operands[0]), inner.shape)
	}
	m.op = o
	m.shape = shape
	if o != opUnion {
		m.signature = 1 << (shape % 64)
	}
	return m
}

func (s *Store) summarizeUnion(members []Term) summary {
	m := summary{forks: len(members) > 0, slack: int32(max(len(members)-1, 0)), least: unbounded, distance: unbounded}
	for _, t := range members {
		n := &s.nodes[t]
		m.ends |= n.ends
		m.signature |= n.signature
		m.slack = add(m.slack, n.slack)
		m.optional = m.optional || n.optional
		m.behind = m.behind || n.behind
		m.behindFirst = m.behindFirst || n.behindFirst
		m.least = min(m.least, n.least)
		m.most = max(m.most, n.most)
		m.distance = min(m.distance, n.distance)
	}
	return m
}

func (s *Store) summarizeIntersection(operands []Term) summary {
	m := summary{ends: everyContext, optional: true, most: unbounded}
	for _, t := range operands {
		n := &s.nodes[t]
		m.ends &= n.ends
		m.optional = m.optional && n.optional
		m.forks = m.forks || n.forks
		m.least = max(m.least, n.least)
		m.most = min(m.most, n.most)
		m.distance = add(m.distance, n.distance)
	}
	return m
}

func summarizeConcat(head, tail *summary) summary {
	return summary{
		ends:        head.ends & tail.ends,
		optional:    head.optional && tail.optional,
		forks:       head.forks && head.op != opUnion, // the next symbol splits a union
		behind:      head.behind || tail.behind,
		behindFirst: head.behindFirst || head.least == 0 && tail.behindFirst,
		least:       add(head.least, tail.least),
		most:        add(head.most, tail.most),
		distance:    add(head.distance, tail.distance),
		slack:       add(head.slack, tail.slack),
	}
}

func summarizeRepeat(m summary, least, most int32) summary {
	if least == 0 {
		m.ends = everyContext
		m.optional = true
	}
	m.forks = false
	m.slack = 0
	if most != unbounded {
		m.slack = most - least
	}
	m.least = times(m.least, least)
	m.most = times(m.most, most)
	m.distance = times(m.distance, least)
	return m
}

// accepts reports whether t, which does not look behind, holds the empty word.
func (s *Store) accepts(t Term) bool { return s.nodes[t].ends != 0 }
