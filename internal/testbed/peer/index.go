package peer

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

const indexFile = "index.tsv"

// An Entry is a line of a folder's index. Its verdict is Unknown where no trusted
// answer exists.
type Entry struct {
	File string // below the folder, with slashes
	Answer
	HasModel         bool   // all that is known is that the verdict is Valid or Satisfiable
	Source           string // of the verdict
	Mona, Gaston, Z3 Record
	Release          Record // of Selkie when the index was made
}

// Allows reports whether v is consistent with what the index knows.
func (e Entry) Allows(v Verdict) bool {
	if e.HasModel && v == Unsatisfiable {
		return false
	}
	return v == e.Verdict || v == Unknown || e.Verdict == Unknown
}

// Suite returns the first folder of e.File.
func (e Entry) Suite() string {
	suite, _, _ := strings.Cut(e.File, "/")
	return suite
}

// A Record is how a solver did on a file when the index was made.
type Record struct {
	Failure string // "timeout", "failed", "differs" or NotRun; empty if it finished
	Time    time.Duration
	Memory  int64 // in bytes; 0 if not recorded
}

// NotRun is the failure of a solver for which the index has no column.
const NotRun = "-"

// Within reports whether the solver gave the verdict in at most d.
func (r Record) Within(d time.Duration) bool { return r.Failure == "" && r.Time <= d }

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
		File:     row["file"],
		Answer:   Answer{verdict, length(row["example_length"]), length(row["counterexample_length"])},
		HasModel: row["verdict"] == "has a model",
		Source:   row["verdict_from"],
		Release:  record(row["selkie_s"], ""),
		Mona:     record(row["mona_s"], row["mona_mb"]),
		Z3:       record(row["z3_s"], ""),
		Gaston:   record(row["gaston_s"], ""),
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
	case seconds == "":
		return Record{Failure: NotRun}
	case seconds == "timeout" || seconds == "differs":
		return Record{Failure: seconds}
	}
	return Record{Failure: "failed"}
}
