package mona_test

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/testbed/peer"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

func benchmarkParse(b *testing.B, text []byte) {
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := mona.Parse(b.Context(), "a", text); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkLargest reads the largest file of the corpus with its formula repeated.
func BenchmarkLargest(b *testing.B) {
	text, err := os.ReadFile(filepath.Join(peer.Corpus(b), "families", "horn-trans-20.mona"))
	if err != nil {
		b.Fatal(err)
	}
	start := strings.LastIndex(strings.TrimRight(string(text), "; \r\n"), ";") + 1
	for _, times := range []int{1, 10, 100, 340} {
		b.Run(fmt.Sprint(times), func(b *testing.B) {
			benchmarkParse(b, slices.Concat(text[:start], slices.Repeat(text[start:], times)))
		})
	}
}

// BenchmarkSmall loads each of a suite of small files, with what it includes.
func BenchmarkSmall(b *testing.B) {
	dir := filepath.Join(peer.Corpus(b), "hip")
	names, _ := filepath.Glob(filepath.Join(dir, "*.mona"))
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		if _, err := mona.Load(b.Context(), os.DirFS(dir), filepath.Base(names[i%len(names)])); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkShapes(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(shapes)) {
		for _, n := range []int{10_000, 100_000} {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) { benchmarkParse(b, []byte(shapes[name](n))) })
		}
	}
}

// BenchmarkCancellation reports the longest time without a look at the context.
func BenchmarkCancellation(b *testing.B) {
	measure := func(b *testing.B, call func(*budget.Budget) error) {
		var longest time.Duration
		for b.Loop() {
			meter, last := budget.Of(b.Context()), time.Now()
			meter.OnPoll = func() { longest, last = max(longest, time.Since(last)), time.Now() }
			if err := call(meter); err != nil {
				b.Fatal(err)
			}
			meter.OnPoll()
		}
		b.ReportMetric(longest.Seconds()*1000, "worst-ms")
	}
	for _, name := range slices.Sorted(maps.Keys(shapes)) {
		text := shapes[name](100_000)
		b.Run("Parse/"+name, func(b *testing.B) {
			measure(b, func(meter *budget.Budget) error {
				_, err := mona.ParseWithin(meter, nil, "a", []byte(text))
				return err
			})
		})
		b.Run("Format/"+name, func(b *testing.B) {
			p := parse(b, text)
			measure(b, func(meter *budget.Budget) error {
				_, err := mona.FormatWithin(meter, ws1s.And(p.Assumptions, p.Formula))
				return err
			})
		})
	}
	b.Run("Import", func(b *testing.B) {
		fsys := exported(b, `var1 x; execute export("a.dfa", x = 500000);`)
		fsys["a"] = files("", `var1 x; import("a.dfa", x -> x);`)[""]
		measure(b, func(meter *budget.Budget) error {
			_, err := mona.ParseWithin(meter, fsys, "a", fsys["a"].Data)
			return err
		})
	})
}

// BenchmarkAutomaton builds the whole automaton of each of the clients' programs.
func BenchmarkAutomaton(b *testing.B) {
	dir, entries := peer.ClientsFolder.Index(b)
	for _, e := range entries {
		b.Run(e.File, func(b *testing.B) {
			p, err := mona.Load(b.Context(), os.DirFS(dir), e.File)
			for err == nil && b.Loop() {
				_, err = p.Automaton(b.Context())
			}
			if err != nil {
				b.Fatal(err)
			}
		})
	}
}

// BenchmarkBounds reads, from memory, each of a suite of questions that an analyser asked.
func BenchmarkBounds(b *testing.B) {
	dir, entries := peer.AnalysersFolder.Index(b)
	var texts [][]byte
	for _, e := range entries {
		if e.Suite() != "go-bounds" {
			continue
		}
		text, err := os.ReadFile(filepath.Join(dir, e.File))
		if err != nil {
			b.Fatal(err)
		}
		texts = append(texts, text)
	}
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		if _, err := mona.Parse(b.Context(), "a", texts[i%len(texts)]); err != nil {
			b.Fatal(err)
		}
	}
}
