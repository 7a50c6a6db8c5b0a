package ws1s

import "github.com/selkie-solver/selkie/internal/count"

// AtMost returns the formula that at most k of fs hold. A formula that is given twice
// counts twice. If k is negative it is false.
func AtMost(k int, fs ...Formula) Formula {
	return abbreviate("AtMost", counted(count.AtMost, k, fs), exprs(fs)...)
}

// AtLeast returns the formula that at least k of fs hold.
func AtLeast(k int, fs ...Formula) Formula {
	return abbreviate("AtLeast", counted(count.AtLeast, k, fs), exprs(fs)...)
}

// Exactly returns the formula that exactly k of fs hold.
func Exactly(k int, fs ...Formula) Formula {
	return abbreviate("Exactly", counted(count.Exactly, k, fs), exprs(fs)...)
}

func counted(relation count.Relation, k int, fs []Formula) Formula {
	m := count.Machine{Relation: relation, K: k, Operands: len(fs)}
	switch first, end := m.Range(); {
	case len(fs) > 0:
	case first < end:
		return True()
	default:
		return False()
	}
	return Recognizes(m, exprs(fs)...)
}

func exprs(fs []Formula) []Expr {
	args := make([]Expr, len(fs))
	for i, f := range fs {
		args[i] = f
	}
	return args
}
