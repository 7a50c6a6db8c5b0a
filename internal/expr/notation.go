package expr

import (
	"fmt"
	"unsafe"
)

// A Notation is how an expression prints: a ws1s.Notation. It has no effect on its meaning.
type Notation struct {
	Format   string
	Operands []fmt.Stringer
}

// Notated is a machine or a function that gives the format of a notation for its operands.
type Notated interface {
	Notation() string
}

// Contextual is a machine or a function whose format depends on its operands, or a
// machine that has one for the negation of its atom too.
type Contextual interface {
	NotationOn(args []*Node, negated bool) string
}

// A Whole is a variable of another type, such as a string, that several variables encode.
type Whole struct {
	Self     *Node // a variable that has its name, and stands for it in a text
	Parts    []*Node
	Encoding any // a ws1s.Encoding, whose methods have types of that package
}

// Whole returns what the variable n is a part of, or nil.
func (n *Node) Whole() *Whole { return (*Variable)(unsafe.Pointer(n)).whole.Load() }

// Join makes the variable n a part of w, unless it is one of another.
func (n *Node) Join(w *Whole) { (*Variable)(unsafe.Pointer(n)).whole.CompareAndSwap(nil, w) }
