// Hostnames finds a planted bug in a validator of host names, with a generator that is
// made from their specification.
//
// A random string is almost never a host name, so a test that drew strings and threw
// away the invalid ones would get nowhere. This program asks for valid ones:
//
//	go run ./examples/hostnames
//
// Its test does the same with a property test, which also shrinks the name.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"os"
	"strings"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/array"
)

// specification says that name has 3 to 63 letters, digits, hyphens and dots, that each
// label starts and ends with a letter or a digit, and that it is no IP address.
func specification(name *array.String) ws1s.Formula {
	return ws1s.And(
		name.Matches(`^[a-z0-9][a-z0-9.-]{1,61}[a-z0-9]$`),
		ws1s.Not(name.Matches(`\.\.|\.-|-\.`)),
		ws1s.Not(name.Matches(`^\d+\.\d+\.\d+\.\d+$`)))
}

// valid is the code under test. The planted bug is that it refuses two hyphens in a row.
func valid(name string) bool {
	if len(name) < 3 || len(name) > 63 {
		return false
	}
	labels := strings.Split(name, ".")
	if len(labels) == 4 && strings.Trim(name, "0123456789.") == "" {
		return false
	}
	for _, label := range labels {
		for part := range strings.SplitSeq(label, "-") {
			if part == "" || strings.Trim(part, "abcdefghijklmnopqrstuvwxyz0123456789") != "" {
				return false
			}
		}
	}
	return true
}

func main() {
	if err := run(context.Background(), os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, w io.Writer) error {
	const tries = 1000
	name := array.NewString("name")
	n := 0
	for m, err := range ws1s.Sample(ctx, specification(name), rand.New(rand.NewPCG(1, 2))) {
		if err != nil {
			return err
		}
		n++
		if !valid(name.Value(m)) {
			fmt.Fprintf(w, "sample %d is a host name, and is refused: %v\n", n, m)
			return nil
		}
		if n == tries {
			break
		}
	}
	fmt.Fprintln(w, "every sample is accepted")
	return nil
}
