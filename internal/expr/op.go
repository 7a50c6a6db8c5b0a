package expr

// An Op is an operator. All but Apply have the value of the ws1s.Op of their name.
type Op uint8

// The operators.
const (
	Var Op = iota
	True
	False
	Not
	And
	Or
	Implies
	Iff
	Exists
	ForAll
	Call
	Accepts
	Eq
	Less
	LessEq
	In
	Subset
	SetEq
	Singleton
	Succ
	Const
	Plus
	Minus
	Min
	Max
	Empty
	SetOf
	Range
	Union
	Intersect
	Diff
	Shift
	ShiftDown
	Nil
	IfNat
	IfSet
	Recognizes
	Apply // see function.go
)

func (op Op) sort() Sort {
	switch {
	case Const <= op && op <= Max, op == IfNat:
		return SortNumber
	case Empty <= op && op <= ShiftDown, op == IfSet, op == Apply:
		return SortSet
	}
	return SortBool
}

func (op Op) features() Features {
	switch op {
	case Minus, IfNat, Min, Max:
		return Indirect
	case Exists, ForAll:
		return Quantifiers
	case Recognizes, Accepts:
		return Machines | HiddenQuantifiers
	case Call, Subset, SetEq, Singleton, Succ, IfSet, Shift, ShiftDown:
		return HiddenQuantifiers
	case Apply:
		return Applications
	}
	return 0
}

// IsIndirect reports whether op makes one of the [Indirect] terms.
func (op Op) IsIndirect() bool { return op.features() == Indirect }
