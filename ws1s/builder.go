package ws1s

func newFormula(op Op, args ...Expr) Formula { return (*formula)(newNode(op, 0, args...)) }

// True returns the formula that always holds.
func True() Formula { return newFormula(OpTrue) }

// False returns the formula that never holds.
func False() Formula { return newFormula(OpFalse) }

// Not returns the negation of f.
func Not(f Formula) Formula { return newFormula(OpNot, f) }

// And returns the conjunction of fs, which is true if there are none.
func And(fs ...Formula) Formula { return (*formula)(newNode(OpAnd, 0, fs...)) }

// Or returns the disjunction of fs, which is false if there are none.
func Or(fs ...Formula) Formula { return (*formula)(newNode(OpOr, 0, fs...)) }

// Implies returns the formula "if f then g".
func Implies(f, g Formula) Formula { return newFormula(OpImplies, f, g) }

// Iff returns the formula "f if and only if g".
func Iff(f, g Formula) Formula { return newFormula(OpIff, f, g) }

// Exists returns the formula "body holds for some values of the variables b".
func Exists(b Binder, body Formula) Formula { return quantify(OpExists, b, body) }

// ForAll returns the formula "body holds for all values of the variables b".
func ForAll(b Binder, body Formula) Formula { return quantify(OpForAll, b, body) }

func quantify(op Op, b Binder, body Formula) Formula {
	n := newNode(op, 0, body)
	n.Bind(bind(n, b))
	return (*formula)(n)
}

// Eq returns the formula t = u.
func Eq(t, u Nat) Formula { return newFormula(OpEq, t, u) }

// Less returns the formula t < u.
func Less(t, u Nat) Formula { return newFormula(OpLess, t, u) }

// LessEq returns the formula t ≤ u.
func LessEq(t, u Nat) Formula { return newFormula(OpLessEq, t, u) }

// In returns the formula t ∈ s.
func In(t Nat, s Set) Formula { return newFormula(OpIn, t, s) }

// Subset returns the formula s ⊆ r.
func Subset(s, r Set) Formula { return newFormula(OpSubset, s, r) }

// SetEq returns the formula s = r.
func SetEq(s, r Set) Formula { return newFormula(OpSetEq, s, r) }

// Singleton returns the formula "s has exactly one element".
func Singleton(s Set) Formula { return newFormula(OpSingleton, s) }

// Succ returns the formula "s is {n} and next is {n+1}, for some n".
func Succ(s, next Set) Formula { return newFormula(OpSucc, s, next) }

// Const returns the number n, which must not be negative.
func Const(n int) Nat { return (*natTerm)(newNode[Expr](OpConst, n)) }

// Plus returns t + k, where k must not be negative. WS1S cannot add two variables.
func Plus(t Nat, k int) Nat { return (*natTerm)(newNode(OpPlus, k, t)) }

// Minus returns t - k, or 0 if t is less than k. k must not be negative.
func Minus(t Nat, k int) Nat { return (*natTerm)(newNode(OpMinus, k, t)) }

// Min returns the least element of s, or 0 if s is empty.
func Min(s Set) Nat { return (*natTerm)(newNode(OpMin, 0, s)) }

// Max returns the greatest element of s, or 0 if s is empty.
func Max(s Set) Nat { return (*natTerm)(newNode(OpMax, 0, s)) }

// IfNat returns t where c holds, and u elsewhere.
func IfNat(c Formula, t, u Nat) Nat { return (*natTerm)(newNode[Expr](OpIfNat, 0, c, t, u)) }

// Empty returns the empty set.
func Empty() Set { return (*setTerm)(newNode[Expr](OpEmpty, 0)) }

// SetOf returns the set of the numbers ts.
func SetOf(ts ...Nat) Set { return (*setTerm)(newNode(OpSetOf, 0, ts...)) }

// Range returns the numbers from lo to hi, both included. It is empty if hi < lo.
func Range(lo, hi Nat) Set { return (*setTerm)(newNode(OpRange, 0, lo, hi)) }

// Union returns the numbers that are in s or in r.
func Union(s, r Set) Set { return (*setTerm)(newNode(OpUnion, 0, s, r)) }

// Intersect returns the numbers that are in both s and r.
func Intersect(s, r Set) Set { return (*setTerm)(newNode(OpIntersect, 0, s, r)) }

// Diff returns the numbers that are in s and not in r.
func Diff(s, r Set) Set { return (*setTerm)(newNode(OpDiff, 0, s, r)) }

// Shift returns s with k added to each element. k must not be negative.
func Shift(s Set, k int) Set { return (*setTerm)(newNode(OpShift, k, s)) }

// ShiftDown returns s with k taken from each element, stopping at 0 as [Minus]
// does: {0, 3} shifted down by 1 is {0, 2}. k must not be negative.
func ShiftDown(s Set, k int) Set { return (*setTerm)(newNode(OpShiftDown, k, s)) }

// IfSet returns s where c holds, and r elsewhere.
func IfSet(c Formula, s, r Set) Set { return (*setTerm)(newNode[Expr](OpIfSet, 0, c, s, r)) }
