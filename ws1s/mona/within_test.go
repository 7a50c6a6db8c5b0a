package mona

import (
	"io/fs"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/printer"
)

// ParseWithin is [Parse] under a budget that a test can limit and read.
func ParseWithin(b *budget.Budget, fsys fs.FS, name string, src []byte) (*Program, error) {
	return read(b, fsys, name, func() []byte { return src })
}

// FormatWithin is [Format] under a budget that a test can limit and read.
func FormatWithin(b *budget.Budget, f ws1s.Formula) (text []byte, err error) {
	free, err := ws1s.FreeVars(b.Context, f)
	if err != nil {
		return nil, err
	}
	defer budget.Catch(&err)
	return printer.Program(b, f, free), nil
}
