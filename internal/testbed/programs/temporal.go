package programs

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// temporalHeader makes $ the positions of a trace, as LTLf2DFA's programs do. It sets
// no default restriction, so each quantifier has its own guard.
const temporalHeader = "var2 $ where ~ex1 p where true: p notin $ & p+1 in $;\nallpos $;\n"

// Temporal returns the translation of a random formula of temporal logic on finite
// traces. Even seeds speak of the future from the first instant, and odd ones of the
// past from the last.
func Temporal(seed uint64) string {
	g := temporal{Rand: rand.New(rand.NewPCG(seed, 1)), past: seed%2 == 1}
	g.events = []string{"A", "B", "C", "D"}[:1+g.IntN(4)]
	start := "0"
	if g.past {
		start = "max($)"
	}
	return temporalHeader + "var2 " + strings.Join(g.events, ", ") + ";\n" + g.formula(start, 2+g.IntN(4)) + ";\n"
}

type temporal struct {
	*rand.Rand
	events []string
	past   bool
}

// formula returns a formula that holds at the instant now, nested at most so deep.
func (g temporal) formula(now string, depth int) string {
	if depth == 0 {
		return fmt.Sprintf("(%s in %s)", now, g.events[g.IntN(len(g.events))])
	}
	at := func(instant string) string { return g.formula(instant, g.IntN(2)*(depth-1)) }
	deep := func(instant string) string { return g.formula(instant, depth-1) }
	then, meanwhile := fmt.Sprint("v", depth), fmt.Sprint("w", depth)
	next := fmt.Sprintf("%s in $ & %[1]s = %s + 1", then, now)
	reached := fmt.Sprintf("%s in $ & %s <= %[1]s & %[1]s <= max($)", then, now)
	between := fmt.Sprintf("%s in $ & %s <= %[1]s & %[1]s < %[3]s", meanwhile, now, then)
	if g.past {
		next = fmt.Sprintf("%s in $ & %[1]s = %s - 1 & %[2]s > 0", then, now)
		reached = fmt.Sprintf("%s in $ & 0 <= %[1]s & %[1]s <= %s", then, now)
		between = fmt.Sprintf("%s in $ & %s < %[1]s & %[1]s <= %[3]s", meanwhile, then, now)
	}
	switch g.IntN(10) {
	case 0:
		return "~(" + deep(now) + ")"
	case 1, 2:
		return "(" + deep(now) + []string{" & ", " | ", " => ", " <=> "}[g.IntN(4)] + deep(now) + ")"
	case 3: // next, or yesterday
		return fmt.Sprintf("(ex1 %s: %s & %s)", then, next, deep(then))
	case 4: // their weak forms
		return fmt.Sprintf("(all1 %s: %s => %s)", then, next, deep(then))
	case 5: // eventually, or once
		return fmt.Sprintf("(ex1 %s: %s & %s)", then, reached, deep(then))
	case 6: // always, or historically
		return fmt.Sprintf("(all1 %s: %s => %s)", then, reached, deep(then))
	case 7: // release, or its mirror image
		return fmt.Sprintf("(all1 %s: %s => %s | (ex1 %s: %s & %s))", then, reached, deep(then), meanwhile, between, at(meanwhile))
	}
	// Until, or since.
	return fmt.Sprintf("(ex1 %s: %s & %s & (all1 %s: %s => %s))", then, reached, deep(then), meanwhile, between, at(meanwhile))
}
