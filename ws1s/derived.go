package ws1s

import "fmt"

// The builders here are abbreviations: they have no Op of their own.

// Xor returns the formula "f or g, but not both", as Not(Iff(f, g)).
func Xor(f, g Formula) Formula { return abbreviate("Xor", Not(Iff(f, g)), f, g) }

// If returns the formula "if c then f, and otherwise g", as
// Or(And(c, f), And(Not(c), g)).
func If(c, f, g Formula) Formula { return abbreviate("If", Or(And(c, f), And(Not(c), g)), c, f, g) }

// NotEq returns the formula t ≠ u, as Not(Eq(t, u)).
func NotEq(t, u Nat) Formula { return abbreviate("NotEq", Not(Eq(t, u)), t, u) }

// Greater returns the formula t > u, as Less(u, t).
func Greater(t, u Nat) Formula { return abbreviate("Greater", Less(u, t), t, u) }

// GreaterEq returns the formula t ≥ u, as LessEq(u, t).
func GreaterEq(t, u Nat) Formula { return abbreviate("GreaterEq", LessEq(u, t), t, u) }

// Distinct returns the formula "no two of ts are equal". It says of each that it
// is not in the set of those before it, so its size is linear.
func Distinct(ts ...Nat) Formula {
	var conjuncts []Formula
	var before Set
	for i, t := range ts {
		if i == 0 {
			before = SetOf(t)
			continue
		}
		conjuncts = append(conjuncts, Not(In(t, before)))
		before = Union(before, SetOf(t))
	}
	return abbreviate("Distinct", And(conjuncts...), ExprsOf(ts)...)
}

// abbreviate returns the formula that a builder stands for, or one whose fault
// blames that builder, and not the operators that the user never called.
func abbreviate(builder string, meaning Formula, operands ...Expr) Formula {
	for i, operand := range operands {
		own, flaw := unwrap(operand)
		if own == nil {
			return misuse(builder, fmt.Errorf("operand %d %s", i+1, flaw), callerOfBuilder)
		}
		if err := own.Err; err != nil {
			return misuse(builder, err, callerOfBuilder)
		}
	}
	return meaning
}
