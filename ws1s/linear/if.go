package linear

import (
	"context"

	"github.com/selkie-solver/selkie/ws1s"
)

// If returns t where c holds, and u elsewhere.
func If(c ws1s.Formula, t, u *Int) *Int {
	if err := ws1s.Validate(c); err != nil {
		return &Int{fault: misuse("If", err)}
	}
	if fault := faultOf("If", Const(0), t, u); fault != nil { // the constant stands for c
		return &Int{fault: fault}
	}
	v := NewInt("choice")
	return &Int{kind: choice, operands: []*Int{t, u}, condition: c, digits: v.digits, definition: ws1s.If(c, Eq(v, t), Eq(v, u))}
}

// holds reports whether c is true in m, where a variable that m does not hold is
// false, 0 or empty.
func holds(c ws1s.Formula, m *ws1s.Model) (bool, error) {
	ctx := context.Background()
	free, err := ws1s.FreeVars(ctx, c)
	if err != nil {
		return false, err
	}
	var complete ws1s.Model
	for _, v := range free {
		switch v := v.(type) {
		case *ws1s.BoolVar:
			complete.AssignBool(v, m.Bool(v))
		case *ws1s.NatVar:
			complete.AssignNat(v, m.Nat(v))
		case *ws1s.SetVar:
			complete.AssignRuns(v, m.Runs(v))
		}
	}
	return ws1s.Eval(ctx, c, &complete)
}
