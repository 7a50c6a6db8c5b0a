package mona_test

import (
	"context"
	"errors"
	"os"
	"testing"
	"time"

	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/internal/testbed/peer"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

// length returns the length of the shortest word that holds m, or peer.None.
func length(m *ws1s.Model) int {
	if m == nil {
		return peer.None
	}
	n := 0
	for _, v := range m.Vars() {
		switch v := v.(type) {
		case *ws1s.NatVar:
			n = max(n, m.Nat(v)+1)
		case *ws1s.SetVar:
			if set := m.Set(v); len(set) > 0 {
				n = max(n, set[len(set)-1]+1)
			}
		}
	}
	return n
}

// answer decides p with shortest models, and words the result as package peer does.
func answer(ctx context.Context, p *mona.Program, opts ...ws1s.Option) (peer.Answer, error) {
	r, err := p.Decide(ctx, append(opts, ws1s.WithShortestModel())...)
	return peer.Answer{Verdict: peer.Verdict(r.Verdict.String()), Example: length(r.Example), Counterexample: length(r.Counterexample)}, err
}

// TestCorpus reads every file, and decides those that are easy for MONA.
func TestCorpus(t *testing.T) {
	t.Parallel()
	dir, entries := peer.Index(t)
	for _, e := range entries {
		p, err := mona.Load(t.Context(), os.DirFS(dir), e.File)
		refused := e.Verdict == peer.Refused
		if refusal := (*mona.Error)(nil); errors.As(err, &refusal) != refused {
			t.Errorf("%s: the error is %v, and the verdict should be %s", e.File, err, e.Verdict)
		}
		if err != nil || p.Tree != nil || !e.Mona.Within(20*time.Millisecond) || !oracle.Long() && e.Suite() != "basic" {
			continue
		}
		if got, err := answer(t.Context(), p, ws1s.WithEngine(ws1s.Explicit)); err != nil || got != e.Answer {
			t.Errorf("%s: got %v, %v; want %v", e.File, got, err, e.Answer)
		}
	}
}
