package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/selkie-solver/selkie/internal/testbed/peer"
)

// listFiles returns the entries of the folder that the options select.
func listFiles(o options) ([]peer.Entry, error) {
	entries, err := peer.ReadIndex(o.folder)
	if errors.Is(err, fs.ErrNotExist) && o.mona != "index" {
		entries, err = unindexed(o.folder)
	}
	if err != nil {
		return nil, err
	}
	entries = slices.DeleteFunc(entries, func(e peer.Entry) bool {
		return o.suites != "" && !slices.Contains(strings.Split(o.suites, ","), suite(e)) ||
			o.match != nil && !o.match.MatchString(e.File) ||
			o.slow && e.Mona.Within(slow-1)
	})
	if len(entries) == 0 {
		return nil, fmt.Errorf("no file in %s is selected", o.folder)
	}
	return entries, nil
}

var treeHeader = regexp.MustCompile(`(?m)^\s*(ws2s|m2l-tree)\s*;`)

// splitTrees sets apart the programs in a logic of trees, which ws1s refuses by design.
func splitTrees(folder string, entries []peer.Entry) (words []peer.Entry, trees []string, err error) {
	for _, e := range entries {
		text, err := fs.ReadFile(os.DirFS(folder), e.File)
		switch {
		case err != nil:
			return nil, nil, err
		case treeHeader.Match(text):
			trees = append(trees, e.File)
		default:
			words = append(words, e)
		}
	}
	return words, trees, nil
}

func unindexed(folder string) (entries []peer.Entry, err error) {
	none := peer.Record{Failure: "-"}
	err = fs.WalkDir(os.DirFS(folder), ".", func(name string, _ fs.DirEntry, err error) error {
		if path.Ext(name) == ".mona" {
			entries = append(entries, peer.Entry{File: name, Answer: peer.Answer{Verdict: peer.Unknown}, Mona: none, Gaston: none})
		}
		return err
	})
	return entries, err
}

func suite(e peer.Entry) string {
	if !strings.Contains(e.File, "/") {
		return "."
	}
	return e.Suite()
}
