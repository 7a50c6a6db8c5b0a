package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestCommand(t *testing.T) {
	t.Parallel()
	file := filepath.Join(t.TempDir(), "a.smt2")
	if err := os.WriteFile(file, []byte("(declare-const x Int)(assert (< x x))(check-sat)"), 0o666); err != nil {
		t.Fatal(err)
	}
	const question = "(declare-const x Int)(assert (> x 0))(check-sat)"
	for _, test := range []struct {
		args                  []string
		stdin, stdout, stderr string
		status                int
	}{
		{nil, question, "sat\n", "", exitDecided},
		{[]string{"-smt2", "-in"}, question, "sat\n", "", exitDecided},
		{[]string{file, "-", "-cores", "1", file}, question, "unsat\nsat\nunsat\n", "", exitDecided},
		{[]string{"-stats"}, question, "sat\n", "steps", exitDecided},
		{[]string{"-timeout", "1ns"}, "(check-sat)", "unknown\n", "", exitUnknown},
		{[]string{"-memory", "1KiB"}, question, "(error \"stdin:1:1: memory limit reached\")\n", "", exitRefused},
		{nil, "(assert x)(check-sat)", "(error \"stdin:1:9: x is not declared\")\nunknown\n", "", exitRefused},
		{[]string{file + "x", file}, "", "unsat\n", "a.smt2x", exitRefused},
	} {
		s, err := parseArgs(test.args)
		if err != nil {
			t.Fatal(err)
		}
		var stdout, stderr strings.Builder
		c := command{s, strings.NewReader(test.stdin), &stdout, &stderr}
		status := c.run(t.Context())
		if status != test.status || !strings.HasPrefix(stdout.String(), test.stdout) || !strings.Contains(stderr.String(), test.stderr) {
			t.Errorf("%v: status %d, stdout %q, stderr %q", test.args, status, &stdout, &stderr)
		}
	}
}

func TestWrongUsage(t *testing.T) {
	t.Parallel()
	for _, args := range []string{"-timeout -1s", "-timeout 5", "-cores -1", "-memory lots", "-json"} {
		if _, err := parseArgs(strings.Fields(args)); err == nil {
			t.Errorf("%s is accepted", args)
		}
	}
}
