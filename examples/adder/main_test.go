package main

import (
	"fmt"
	"strings"
	"testing"
)

func TestOutput(t *testing.T) {
	t.Parallel()
	var out strings.Builder
	if err := run(t.Context(), &out); err != nil {
		t.Fatal(err)
	}
	const want = `A ripple-carry adder of any width:
  every input has an output  valid
  a + 0 = a                  valid
  a + (b+1) = (a+b) + 1      valid
The same, but a carry never passes through a stage:
  every input has an output  valid
  a + 0 = a                  valid
  a + (b+1) = (a+b) + 1      invalid
    at width 2, a = %d, b = %d, a+b = %d, a+(b+1) = %d
`
	var a, b, total, next int
	if _, err := fmt.Sscanf(out.String(), want, &a, &b, &total, &next); err != nil {
		t.Fatalf("%v in:\n%s", err, &out)
	}
	miswired := func(a, b int) int { return a ^ b ^ (a&b)<<1 }
	if a > 3 || b+1 > 3 || total != miswired(a, b) || next != miswired(a, b+1) || next == total+1 {
		t.Errorf("that is no counter-example:\n%s", &out)
	}
}
