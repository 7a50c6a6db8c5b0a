package printer

import (
	"strconv"
	"strings"

	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
)

// longestName is where a name is cut, so that a long one is not repeated at every use.
const longestName = 200

// A Namer hands out names that MONA accepts, each once.
type Namer map[string]int // the last suffix that was tried for a name that is taken

// Fresh returns want, or something like it.
func (n Namer) Fresh(want string) string {
	return n.Whole(want[:min(len(want), longestName)])
}

// Whole is Fresh for a name that is written once, and so need not be cut.
func (n Namer) Whole(want string) string {
	base := identifier(want)
	for name := base; ; name = base + "_" + strconv.Itoa(n[base]) {
		if n[name] == 0 {
			n[name] = 1
			return name
		}
		n[base]++
	}
}

func identifier(name string) string {
	name = strings.Map(func(r rune) rune {
		if r > 'z' || !syntax.IsNameByte(byte(r)) {
			return '_'
		}
		return r
	}, name)
	switch {
	case strings.Trim(name, "0123456789") == "":
		return "v" + name
	case syntax.IsKeyword(name):
		return name + "_"
	}
	return name
}
