package main

import (
	"slices"
	"strings"
	"time"

	"github.com/selkie-solver/selkie/internal/testbed/peer"
)

const (
	slow  = 100 * time.Millisecond // from here on, a time is not mostly start-up
	long  = time.Second            // from here on, one run is steady enough, and a second core should help
	large = 50 << 20               // from here on, memory is not mostly the program
)

// A filter chooses files.
type filter = func(file) bool

// where returns the files that pass all the filters.
func (r *results) where(filters ...filter) []file {
	return slices.DeleteFunc(slices.Clone(r.files), func(f file) bool {
		return slices.ContainsFunc(filters, func(keep filter) bool { return !keep(f) })
	})
}

func not(keep filter) filter { return func(f file) bool { return !keep(f) } }

func either(a, b filter) filter { return func(f file) bool { return a(f) || b(f) } }

func inSuites(names ...string) filter {
	return func(f file) bool { return slices.Contains(names, f.Suite()) }
}

// named chooses the files whose path starts with one of the prefixes.
func named(prefixes ...string) filter {
	return func(f file) bool {
		return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(f.File, prefix) })
	}
}

func givenTo(s solver) filter { return func(f file) bool { return f.by[s].ran() } }

func decidedBy(s solver) filter { return func(f file) bool { return f.by[s].finished() } }

func slowFor(s solver) filter {
	return func(f file) bool { return f.by[s].finished() && f.by[s].Time >= slow }
}

// slowForEither chooses the files that one of two solvers decides, and on which one
// needs 0.1 s or more, or does not finish.
func slowForEither(a, b solver) filter {
	return func(f file) bool {
		_, decided := f.fastest(a, b)
		quickFor := func(s solver) bool { return f.by[s].finished() && f.by[s].Time < slow }
		return decided && !(quickFor(a) && quickFor(b))
	}
}

func largeFor(s solver) filter {
	return func(f file) bool { return f.by[s].finished() && f.by[s].Memory > large }
}

// isLong chooses the files that the default decides, and that take long on one core.
func isLong(f file) bool {
	one := f.by[oneCore]
	return f.by[auto].finished() && (one.Failure != "" || one.Time >= long)
}

func wellFormed(f file) bool {
	return f.Verdict != peer.Refused && f.by[mona].verdict() != peer.Refused
}

func decidedByRelease(f file) bool { return f.Release.Failure == "" }

// unconfirmed chooses the files of which the index knows nothing but our own answer.
func unconfirmed(f file) bool {
	return f.Source == "selkie" || f.Verdict == peer.Unknown && !f.HasModel
}
