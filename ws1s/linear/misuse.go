package linear

import (
	"errors"
	"fmt"

	"github.com/selkie-solver/selkie/ws1s"
)

var errNilConstant = errors.New("the constant is nil")

func misuse(builder string, cause error) ws1s.Formula {
	return ws1s.Malformed("linear."+builder, cause)
}

// faultOf returns a malformed formula if one of the operands of a builder has no
// meaning, and otherwise nil.
func faultOf(builder string, operands ...*Int) ws1s.Formula {
	for i, t := range operands {
		switch {
		case t != nil && t.fault != nil:
			return t.fault
		case t == nil || t.weight == 0:
			return misuse(builder, fmt.Errorf("operand %d is nil or the zero Int", i+1))
		}
	}
	return nil
}
