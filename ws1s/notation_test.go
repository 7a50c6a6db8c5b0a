package ws1s_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/array"
	"github.com/selkie-solver/selkie/ws1s/bitvec"
	"github.com/selkie-solver/selkie/ws1s/linear"
)

func TestTermsAndFormulasPrintAsWhatTheyAre(t *testing.T) {
	t.Parallel()
	x, y, k := linear.NewInt("x"), linear.NewInt("y"), linear.Const[int]
	i, j, p := ws1s.NewNat("i"), ws1s.NewNat("j"), ws1s.NewBool("p")
	a, b, s := array.New("a", 3), array.New("a", 4), array.NewString("s")
	u, v := bitvec.New("u", bitvec.Int(8)), bitvec.New("v", bitvec.Int(8))
	unsigned := func(w *bitvec.Word) *bitvec.Word { return bitvec.Convert(w, bitvec.Uint(8)) }
	for want, got := range map[string]fmt.Stringer{
		"x + 3*y = 100":                     linear.Eq(linear.Sum(x, linear.Times(3, y)), k(100)),
		"x < y - 1":                         linear.Less(linear.Sum(x, k(1)), y),
		"x <= -5 & x != y":                  ws1s.And(linear.LessEq(x, k(-5)), linear.NotEq(x, y)),
		"~(x > 0)":                          ws1s.Not(linear.Greater(x, k(0))),
		"mod(x + 2, 3) = 0":                 linear.Congruent(x, k(1), 3),
		"-x + 2*div(x + y, 7) - 1":          linear.Sum(linear.Times(-1, x), linear.Times(2, linear.Div(linear.Sum(x, y), 7)), k(-1)),
		"if(p | i < j, x + 1, 0)":           linear.If(ws1s.Or(p, ws1s.Less(i, j)), linear.Sum(x, k(1)), k(0)),
		"all x: ex1 i: x >= x#2":            ws1s.ForAll(x.Vars(), ws1s.Exists(i, linear.GreaterEq(x, linear.NewInt("x")))),
		"(u + v) / -2 < ^u":                 bitvec.Less(bitvec.Quo(bitvec.Add(u, v), bitvec.Const(u.Type(), 254)), bitvec.Not(u)),
		"uint8(u) >= uint8(v % u)":          bitvec.GreaterEq(unsigned(u), unsigned(bitvec.Rem(v, u))),
		"int16(uint8(u))":                   bitvec.Convert(unsigned(u), bitvec.Int(16)),
		"bit(if(p, u, v << u), 3)":          bitvec.If(p, u, bitvec.Shl(v, u)).Bit(3),
		"a[i + 1] = 2 => a[i] < a#2[j]":     ws1s.Implies(a.Is(ws1s.Plus(i, 1), 2), array.Less(a.At(i), b.At(j))),
		"ex a: ~(a[i := 1][j := a[i]] = a)": ws1s.Exists(a.Vars(), ws1s.Not(a.Store(i, array.Const(1)).Store(j, a.At(i)).Equal(a))),
		"s[i:j] = a[i:j]":                   s.Bytes().EqualOn(a, i, j),
		"all s: canonical(s)":               ws1s.ForAll(s.Vars(), s.Canonical()),
		"ex1 s_len: s_len < i":              ws1s.Exists(s.Len(), ws1s.Less(s.Len(), i)),
		"j in a_0 & j in a_1":               ws1s.Substitute(b.Is(i, 3), map[ws1s.Var]ws1s.Expr{i: j}),
		"<malformed>":                       linear.Div(x, 0),
		"100% j <missing> %d <nil> <nil> %": ws1s.NewNotation("100%% %[3]n %v %d %[1]v %v %", nil, (*ws1s.Notation)(nil), j),
	} {
		if got.String() != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestModelsPrintValuesAndJSONKeepsTheirParts(t *testing.T) {
	t.Parallel()
	x, w := linear.NewInt("x"), bitvec.New("x", bitvec.Int(8))
	a, s := array.New("a", 3), array.NewString("s")
	at := ws1s.Const
	res, err := ws1s.Decide(t.Context(), ws1s.And(
		linear.Eq(x, linear.Const(64)), bitvec.Eq(w, bitvec.Const(w.Type(), -3)), s.Is("a\n"),
		a.Is(at(0), 1), a.Is(at(1), 0), a.Is(at(2), 2), a.ZeroFrom(at(3))))
	if want := `x = 64, x#2 = -3, s = "a\n", a = {1, 0, 2}`; err != nil || res.Model.String() != want {
		t.Fatalf("got %v, %v; want %s", res.Model, err, want)
	}
	if text, _ := json.Marshal(res.Model); !strings.HasPrefix(string(text), `{"x":[6],`) || !strings.Contains(string(text), `"s_len":2`) {
		t.Errorf("the JSON is %s", text)
	}

	var m ws1s.Model
	m.AssignSet(a.Vars()[0].(*ws1s.SetVar), 1, 1e9)
	m.AssignSet(a.Vars()[1].(*ws1s.SetVar), 1, 1e9+1)
	m.AssignNat(s.Len(), 1e9)
	if got := m.String(); !strings.HasPrefix(got, `a = {0, 1, 1000000000: 1, 2}, s = "\x00`) || !strings.HasSuffix(got, `"… (1000000000 bytes)`) {
		t.Errorf("got %.80s", got)
	}
}

func TestTheTextOfALongChainIsCutOff(t *testing.T) {
	t.Parallel()
	a, w := array.New("a", 2), bitvec.New("w", bitvec.Uint(8))
	for range 70_000 {
		a = a.Store(ws1s.Const(0), array.Const(0))
		w = bitvec.Add(w, w)
	}
	for _, text := range []string{a.String(), w.String()} {
		if len(text) > 1<<16+len("…") || !strings.HasSuffix(text, "…") {
			t.Errorf("a text of %d bytes, which starts with %.20s", len(text), text)
		}
	}
}
