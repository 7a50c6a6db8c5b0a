package peer

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"
)

const indexFile = "index.tsv"

// An Entry is a line of the corpus's index. Its verdict is Unknown where no
// trusted answer exists.
type Entry struct {
	File string // below the corpus's folder, with slashes
	Answer
	Source       string // of the verdict
	Mona, Gaston Record
}

// Suite returns the first folder of e.File.
func (e Entry) Suite() string {
	suite, _, _ := strings.Cut(e.File, "/")
	return suite
}

// A Record is how a solver did on a file when the index was made.
type Record struct {
	Failure string // "timeout", "failed" or "differs"; empty if it finished
	Time    time.Duration
	Memory  int64 // in bytes; 0 if not recorded
}

// Within reports whether the solver gave the verdict in at most d.
func (r Record) Within(d time.Duration) bool { return r.Failure == "" && r.Time <= d }

// Index returns the folder of the corpus, as [Corpus] does, and its entries.
func Index(t testing.TB) (dir string, entries []Entry) {
	t.Helper()
	dir = Corpus(t)
	entries, err := ReadIndex(dir)
	if err != nil {
		t.Fatal(err)
	}
	return dir, entries
}

// ReadIndex reads the index.tsv in dir.
func ReadIndex(dir string) ([]Entry, error) {
	path := filepath.Join(dir, indexFile)
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	lines := strings.Split(strings.TrimRight(string(data), "\r\n"), "\n")
	columns := strings.Fields(lines[0])
	var entries []Entry
	for i, line := range lines[1:] {
		cells := strings.Split(strings.TrimRight(line, "\r"), "\t")
		if len(cells) != len(columns) {
			return nil, fmt.Errorf("%s:%d: %d cells under %d headings", path, i+2, len(cells), len(columns))
		}
		row := make(map[string]string)
		for j, name := range columns {
			row[name] = cells[j]
		}
		entries = append(entries, entry(row))
	}
	return entries, nil
}

func entry(row map[string]string) Entry {
	verdict := Verdict(row["verdict"])
	if !verdict.Decided() && verdict != Refused {
		verdict = Unknown
	}
	return Entry{
		File:   row["file"],
		Answer: Answer{verdict, length(row["example_length"]), length(row["counterexample_length"])},
		Source: row["verdict_from"],
		Mona:   record(row["mona_s"], row["mona_mb"]),
		Gaston: record(row["gaston_s"], ""),
	}
}

func length(text string) int {
	n, err := strconv.Atoi(text)
	if err != nil {
		return None
	}
	return n
}

func record(seconds, megabytes string) Record {
	d, err := time.ParseDuration(seconds + "s")
	switch {
	case err == nil:
		return Record{Time: d, Memory: int64(max(length(megabytes), 0)) << 20}
	case seconds == "timeout" || seconds == "differs":
		return Record{Failure: seconds}
	}
	return Record{Failure: "failed"}
}
