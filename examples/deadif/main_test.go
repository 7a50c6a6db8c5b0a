package main

import (
	"context"
	"log"
	"os"
	"strings"
	"testing"
)

func Example() {
	if err := run(context.Background(), os.Stdout, nil); err != nil {
		log.Fatal(err)
	}
	// Output:
	// sample.go:7:5: size < 4 is never true
	// sample.go:18:6: urgent() && limit == 0 is never true
	// sample.go:22:12: attempt + 1 <= limit is never true
}

func TestReports(t *testing.T) {
	for body, want := range map[string]int{
		"if x < 0 {}":                                             1,
		"if !(x <= y || y < 2+x) {}":                              1,
		"if x != y || x >= 1 {}":                                  0,
		"if x < y && y < x { if x > y {} }":                       1,
		"switch { case true: if x > 2 { return }; if x == 3 {} }": 1,
		"if x > 2 {}; if x == 3 {}":                               0,
		"if signed < 0 {}":                                        0,
		"if x == 0 && x-1 > 5 {}":                                 0,
		"if x > 1<<40 && elsewhere.Less(x) {}":                    0,
		"if 1 > 2 {}":                                             0,
		"if x < 1 { x++; if x == 1 {} }":                          0,
		"if x < 1 { set(&(x)); if x == 1 {} }":                    0,
		"if x < 1 { for x = range y { if x == 1 {} } }":           0,
		"if x < 1 { x := y; if x == 1 {} }":                       0,
		"goto end; if x > 0 { return }; end: if x == 1 {}":        0,
	} {
		var out strings.Builder
		err := check(t.Context(), &out, "p.go", []byte("package p; func f(x, y uint, signed int) {"+body+"}"))
		if got := strings.Count(out.String(), "\n"); got != want || err != nil {
			t.Errorf("%s: %d reports and the error %v, want %d", body, got, err, want)
		}
	}
}
