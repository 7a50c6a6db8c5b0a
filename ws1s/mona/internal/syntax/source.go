package syntax

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/selkie-solver/selkie/internal/budget"
)

// The limits. Package mona documents them.
const (
	MaxSize     = 256 << 20
	MaxNesting  = 250_000
	MaxConstant = 1<<31 - 1

	// largestConstant is the reader's own limit, where MaxConstant is MONA's.
	largestConstant int64 = min(1<<62, math.MaxInt)

	// maxIncludes bounds the files that a program opens, which a few files that
	// include each other twice make exponential.
	maxIncludes = 100_000
	// maxIncludeDepth ends a cycle whose names never repeat, as through a link.
	maxIncludeDepth = 200
)

// piece is the number of bytes handled between two looks at the budget.
const piece = 1 << 16

var (
	errTooLarge = fmt.Errorf("it is beyond the limit of %d MiB of text", MaxSize>>20)
	errNoFiles  = errors.New("no file system was given: see mona.WithFS")
)

// A Pos is an offset into the concatenation of all sources of a program.
type Pos int32

type source struct {
	name string
	text string // UTF-8, except for stray bytes of a legacy code page
	base Pos
}

// Sources holds the texts of a program.
type Sources struct {
	list []source
	end  Pos
}

// add decodes a text, and gives it the next positions.
func (s *Sources) add(b *budget.Budget, name string, data []byte) (source, error) {
	if len(data) > MaxSize-int(s.end)+len(s.list) {
		return source{}, errTooLarge
	}
	src := source{name, Decode(b, data), s.end}
	s.list = append(s.list, src)
	s.end += Pos(len(src.text)) + 1
	return src, nil
}

// Size returns the bytes in all the texts.
func (s *Sources) Size() int { return int(s.end) }

// Decode converts UTF-16, and leaves other text as it is. A byte-order mark
// stays, as a kind of space.
func Decode(b *budget.Budget, data []byte) string {
	var text strings.Builder
	b.Alloc(int64(len(data)))
	text.Grow(len(data))
	high, wide := highByte(data)
	if !wide {
		for i := 0; i < len(data); i += piece {
			n, _ := text.Write(data[i:min(i+piece, len(data))])
			b.Step(n / 16)
		}
		return text.String()
	}
	unit := func(i int) rune { return rune(data[i+high])<<8 | rune(data[i+1-high]) }
	for i := 0; i+1 < len(data); i += 2 {
		b.Step(1)
		r := unit(i)
		if utf16.IsSurrogate(r) && i+3 < len(data) {
			if pair := utf16.DecodeRune(r, unit(i+2)); pair != utf8.RuneError {
				r, i = pair, i+2
			}
		}
		text.WriteRune(r)
	}
	if len(data)%2 == 1 {
		text.WriteRune(utf8.RuneError)
	}
	return text.String()
}

// highByte reports whether data is UTF-16, and which byte of a unit is the high
// one. Without a mark, the first character tells: in a program it is Latin.
func highByte(data []byte) (index int, wide bool) {
	switch {
	case len(data) < 2:
		return 0, false
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}), data[0] == 0 && data[1] != 0:
		return 0, true
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}), data[0] != 0 && data[1] == 0:
		return 1, true
	}
	return 0, false
}

// ReadFile reads a file of at most MaxSize bytes. The error does not repeat the name.
func ReadFile(b *budget.Budget, fsys fs.FS, name string) ([]byte, error) {
	if fsys == nil {
		return nil, errNoFiles
	}
	f, err := fsys.Open(name)
	if err != nil {
		return nil, withoutPath(err)
	}
	defer f.Close()
	size := int64(0)
	if info, err := f.Stat(); err == nil {
		size = max(info.Size(), 0)
	}
	if size > MaxSize {
		return nil, errTooLarge
	}
	data := budget.Make[byte](b, int(size)+1)[:0]
	for len(data) <= MaxSize {
		data = budget.Grow(b, data, 1)
		n, err := f.Read(data[len(data):min(cap(data), len(data)+16*piece)])
		data = data[:len(data)+n]
		b.Step(1 + n/16)
		if err == io.EOF {
			return data, nil
		} else if err != nil {
			return nil, withoutPath(err)
		}
	}
	return nil, errTooLarge
}

func withoutPath(err error) error {
	var e *fs.PathError
	if errors.As(err, &e) && e.Err != nil {
		return e.Err
	}
	return err
}
