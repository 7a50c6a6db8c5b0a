package main

import (
	"io"
	"path/filepath"
	"testing"

	"github.com/selkie-solver/selkie/cmd/internal/host"
	"github.com/selkie-solver/selkie/internal/testbed/peer"
)

// BenchmarkSmallQuestions decides many small files in one run of the command.
func BenchmarkSmallQuestions(b *testing.B) {
	for folder, suite := range map[peer.Folder]string{peer.AnalysersFolder: "go-bounds", peer.CorpusFolder: "hip"} {
		dir, _ := folder.Index(b)
		files, _ := filepath.Glob(filepath.Join(dir, suite, "*.mona"))
		b.Run(suite, func(b *testing.B) {
			s, err := parseArgs(append([]string{"-json", "-cores", "1"}, files...))
			if err != nil {
				b.Fatal(err)
			}
			host.TuneCollector(s.memory, s.jobs)
			b.ReportAllocs()
			for b.Loop() {
				c := command{settings: s, stdout: io.Discard, stderr: io.Discard}
				if status := c.run(b.Context()); status != exitDecided {
					b.Fatalf("exit status %d", status)
				}
			}
		})
	}
}
