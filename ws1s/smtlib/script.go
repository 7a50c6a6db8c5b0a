package smtlib

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/linear"
)

var errNilStream = errors.New("the reader or the writer is nil")

// A Script is the question that a script asks, with the symbols that it declares.
type Script struct {
	formula     ws1s.Formula
	definitions map[symbolKey]*definition
}

// Read reads r up to its first check-sat or check-sat-assuming, or else to its end.
// It decides nothing, and skips the commands that ask for something. The name stands
// for r in errors.
//
// Its error is an [*Error], for the first command that fails. It keeps to the deadline
// of ctx, and to the memory limit that automata.WithMemoryLimit sets there, except
// that it cannot interrupt a Read.
func Read(ctx context.Context, name string, r io.Reader) (*Script, error) {
	if ctx == nil {
		ctx = context.Background()
	}
	if r == nil {
		return nil, place{name, 1, 1}.wrap(errNilStream)
	}
	s := newSession(ctx, nil, 0)
	commands := newScanner(s.b, name, r)
	for !s.exited {
		e, err := commands.command()
		if err == io.EOF {
			break
		}
		if err == nil {
			err = s.record(ctx, e, commands.fault)
		}
		if err != nil {
			return nil, err
		}
	}
	return &Script{conjunction(formulasOf(s.assertions)), s.definitions}, nil
}

// record is execute for a script that is only read. A check ends it.
func (s *session) record(ctx context.Context, e sexpr, fault error) error {
	switch {
	case fault != nil:
		return fault
	case isCheck(e):
		s.exited = true
		s.scope = scope{}
		return e.locate(budget.Run(func() { s.assertions = append(s.assertions, s.assumptions(e)...) }))
	case strings.HasPrefix(commandName(e), "get-") && !swallowsAssertion(e):
		return nil
	}
	_, err := s.execute(ctx, e, nil)
	return err
}

// Formula returns the conjunction of the assertions and the assumptions that are in
// force at the first check, or at the end of a script that has none.
func (s *Script) Formula() ws1s.Formula {
	if s == nil {
		return nil
	}
	return s.formula
}

// Bool returns the constant or the named term of that name, which is given without
// bars. It returns nil if there is none of the sort Bool.
func (s *Script) Bool(name string) ws1s.Formula { return constantOf[boolean](s, name).formula }

// Int is [Script.Bool] for the sort Int.
func (s *Script) Int(name string) *linear.Int { return constantOf[integer](s, name).term }

// constantOf returns the value of a constant, or the zero V if it has none of that type.
func constantOf[V value](s *Script, name string) (v V) {
	if s == nil {
		return v
	}
	if d := s.definitions[symbolKey{name: name}]; d != nil {
		v, _ = d.term.value.(V)
	}
	return v
}
