package printer

import "github.com/selkie-solver/selkie/ws1s"

// isChoice reports whether p is a conditional term. MONA has none, so it is
// always named, and becomes a predicate on its value.
func (p *part) isChoice() bool { return p.op == ws1s.OpIfNat || p.op == ws1s.OpIfSet }

// choice writes the formula that fixes the value of the conditional term p.
func (w *writer) choice(p *part) {
	branch := func(before string, term *part) {
		w.write(before, "(")
		w.use(p.operands[0])
		w.write(") & ", p.value.name, " = ")
		w.use(term)
	}
	branch("(", p.operands[1])
	branch(" | ~", p.operands[2])
	w.write(")")
}
