// Package backward searches a skeleton with the lazy procedure: it turns the
// skeleton into a language term, and takes letters off the end of its words
// until the empty word is left.
package backward

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/lazy"
	"github.com/selkie-solver/selkie/internal/search/skeleton"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// Search returns a word that solves p, if there is one.
func Search(b *budget.Budget, p skeleton.Problem) (dfa.Word, bool) {
	return search(b, p, lazy.Config{Stride: tuning.StarStride})
}

// Without returns the search that does without some techniques. Only tests name any.
func Without(techniques lazy.Technique) skeleton.Search {
	return func(b *budget.Budget, p skeleton.Problem) (dfa.Word, bool) {
		return search(b, p, lazy.Config{Stride: tuning.StarStride, Without: techniques})
	}
}

func search(b *budget.Budget, p skeleton.Problem, config lazy.Config) (dfa.Word, bool) {
	defer b.Release(b.Held())
	b.Step(len(p.Kinds) / budget.WordsPerStep)
	config.Kinds = p.Kinds
	config.Bits = slices.Contains(p.Kinds, dfa.Bit)
	store := lazy.New(b, config)

	// The search guesses the outermost bound tracks with the free ones, unless
	// that would count positions that only they need.
	root, tracks := p.Root, p.Free
	if !p.Shortest {
		root, tracks = root.Block(b)
		tracks = append(tracks, p.Free...)
	}
	e := store.Guarded(skeleton.Translate(b, store, root), tracks)
	word, ok := store.Witness(e, store.Alphabet(), p.Shortest)
	if ok && p.Shortest && len(word) == 1 && len(word[0]) > 0 {
		// With its first letter apart, the empty word goes by the name of a zero letter.
		if _, empty := store.Witness(e, store.Cube(nil, nil), false); empty {
			return nil, true
		}
	}
	return restrict(b, word, p.Free), ok
}

// restrict clears all but the given tracks of word, and drops its padding.
func restrict(b *budget.Budget, word dfa.Word, tracks []int) dfa.Word {
	length := 0
	for i, letter := range word {
		b.Step(1 + len(letter))
		word[i] = slices.DeleteFunc(letter, func(track int) bool {
			_, keep := slices.BinarySearch(tracks, track)
			return !keep
		})
		if len(word[i]) > 0 {
			length = i + 1
		}
	}
	return word[:length]
}
