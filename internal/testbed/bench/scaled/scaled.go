// Package scaled writes satisfiable programs of any size, in MONA's syntax, on
// which a solver's time should grow in proportion to the size.
package scaled

import (
	"fmt"
	"strings"
)

// A Family is a program for each size.
type Family struct {
	Name    string
	Size    int // one that users have met; growth is measured at ten times this
	Program func(size int) string
}

// Families returns the families.
func Families() []Family {
	return []Family{
		{"constant", 100_000, constant},
		{"offset", 4096, offset},
		{"number chain", 200, numberChain},
		{"set chain", 200, setChain},
		{"errands", 12, errands},
	}
}

// constant has a constant that substitution alone does not remove.
func constant(n int) string {
	return fmt.Sprintf("var1 n; var2 S;\nn = %d & n in S & all1 i: i in S => n <= i;\n", n)
}

// offset asks whether an index stays inside a buffer of n places.
func offset(n int) string {
	return fmt.Sprintf("var1 i, n;\nn = %d & i + %d <= n & i + %d < n;\n", n, n/64, n/64-1)
}

func numberChain(n int) string { return chain(n, "var1", "<") }
func setChain(n int) string    { return chain(n, "var2", "sub") }

func chain(n int, sort, relation string) string {
	var b strings.Builder
	for i := range n + 1 {
		fmt.Fprintf(&b, "%s v%d;\n", sort, i)
	}
	for i := range n {
		fmt.Fprintf(&b, "v%d %s v%d;\n", i, relation, i+1)
	}
	return b.String()
}

// errands asks for a trace that, n times over, loads at a shelf and then drops
// at a dock, acting on the step after it arrives.
func errands(n int) string {
	var b strings.Builder
	b.WriteString("var2 $ where ~ex1 p where true: p notin $ & p + 1 in $;\nallpos $;\n")
	b.WriteString("var2 Dock0, Dock1, Dock2, Drop, Load, Shelf0, Shelf1, Shelf2;\n")
	after := "0 <="
	for i := range 2 * n {
		place, act := "Shelf", "Load"
		if i%2 == 1 {
			place, act = "Dock", "Drop"
		}
		fmt.Fprintf(&b, "(ex1 s%[1]d: s%[1]d in $ & %[2]s s%[1]d & s%[1]d in %[3]s%[4]d & ", i, after, place, i*i/5%3)
		fmt.Fprintf(&b, "(ex1 t%[1]d: t%[1]d in $ & t%[1]d = s%[1]d + 1 & t%[1]d in %[2]s &\n", i, act)
		after = fmt.Sprintf("t%d <", i)
	}
	return b.String() + "true" + strings.Repeat(")", 4*n) + ";\n"
}
