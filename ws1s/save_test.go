package ws1s_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

func save(t rapid.TB, a *ws1s.Automaton) []byte {
	var file bytes.Buffer
	if err := a.Save(context.Background(), &file); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

const magic = "\x89selkie\n"

// sealed returns a file of version 1 with a right checksum, whatever its body.
func sealed(body string) []byte {
	file := []byte(magic + "\x01" + body)
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(file))
}

func TestLoadReturnsWhatWasSaved(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 200, func(t *rapid.T) {
		f, _ := oracle.Draw(t, 5)
		a, err := ws1s.Compile(t.Context(), f)
		if err != nil {
			t.Fatal(err)
		}
		file := save(t, a)
		loaded, err := ws1s.Load(t.Context(), iotest.OneByteReader(bytes.NewReader(file)))
		if err != nil {
			t.Fatal(err)
		}
		if !slices.EqualFunc(a.Vars, loaded.Vars, func(v, w ws1s.Var) bool { return v.Name() == w.Name() && sameSort(v, w) }) {
			t.Fatalf("the variables %v became %v", a.Vars, loaded.Vars)
		}
		if same, word, err := automata.Equivalent(t.Context(), a.DFA, loaded.DFA); !same || !bytes.Equal(save(t, loaded), file) {
			t.Fatalf("it differs on %v, %v", word, err)
		}
	})
}

// The file was written by the first release that had the format. Never write it again.
func TestVersion1StillLoads(t *testing.T) {
	t.Parallel()
	file, err := os.ReadFile("testdata/version1.automaton")
	if err != nil {
		t.Fatal(err)
	}
	a, err := ws1s.Load(t.Context(), bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	named := map[string]ws1s.Var{}
	for _, v := range a.Vars {
		named[v.Name()] = v
	}
	on, n, set := named["on"].(*ws1s.BoolVar), named["n"].(*ws1s.NatVar), named["Größe"].(*ws1s.SetVar)
	res, err := ws1s.Equivalent(t.Context(), a.Formula(), ws1s.Iff(on, ws1s.In(ws1s.Plus(n, 70), set)))
	if res.Verdict != ws1s.Valid {
		t.Errorf("got %v, %v, %v", res.Verdict, res.Model, err)
	}
}

// emptySet is the body of the example in docs/automata.md.
const emptySet = "\x01\x02\x01S" + "\x02\x01" + "\x00\x00\x02" + "\x03\x04"

func TestFileIsAsDocumented(t *testing.T) {
	t.Parallel()
	a, err := ws1s.Compile(t.Context(), ws1s.SetEq(ws1s.NewSet("S"), ws1s.Empty()))
	if err != nil {
		t.Fatal(err)
	}
	if got := save(t, a); !bytes.Equal(got, sealed(emptySet)) {
		t.Errorf("got %q, want %q", got, sealed(emptySet))
	}
}

func TestDamageIsNoticed(t *testing.T) {
	t.Parallel()
	file := sealed(emptySet)
	damaged := [][]byte{append(slices.Clone(file), 0)}
	for i := range file {
		damaged = append(damaged, file[:i])
		for bit := range 8 {
			flipped := slices.Clone(file)
			flipped[i] ^= 1 << bit
			damaged = append(damaged, flipped)
		}
	}
	for _, d := range damaged {
		if _, err := ws1s.Load(t.Context(), bytes.NewReader(d)); !errors.Is(err, ws1s.ErrFormat) {
			t.Errorf("%q: got %v", d, err)
		}
	}
}

func TestLoadSaysWhatIsWrong(t *testing.T) {
	t.Parallel()
	const oneSet, huge = "\x01\x02\x01S", "\xff\xff\xff\xff\xff\xff\xff\xff\x7f"
	for want, file := range map[string][]byte{
		"does not start with":           []byte("MONA DFA\n"),
		"has version 2":                 []byte(magic + "\x02"),
		"cut short or too large":        sealed("\xff" + huge + "\xff"),
		"7 variables":                   sealed(huge),
		"bytes of a name":               sealed("\x01\x02" + huge),
		"7 states":                      sealed(oneSet + huge),
		"7 nodes":                       sealed(oneSet + "\x01" + huge),
		"the limit is 65536":            sealed("\x81\x80\x04" + strings.Repeat("\x00", 1<<18)),
		"unknown sort 3":                sealed("\x01\x03\x00\x01\x00\x00"),
		"no states":                     sealed(oneSet + "\x00\x00"),
		"at byte 16: node 0 reads":      sealed(oneSet + "\x01\x01\x01\x00\x00\x02"),
		"state 1 is outside":            sealed(oneSet + "\x01\x00\x04"),
		"goes back 1 nodes":             sealed(oneSet + "\x01\x01\x00\x01\x00\x02"),
		"node 1 does not read an earli": sealed(oneSet + "\x01\x02\x00\x00\x00\x00\x00\x01\x02"),
		"bytes after the last state":    sealed(emptySet + "\x00"),
	} {
		if _, err := ws1s.Load(t.Context(), bytes.NewReader(file)); !errors.Is(err, ws1s.ErrFormat) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

type endlessReader struct{ onRead func() }

func (r endlessReader) Read(p []byte) (int, error) {
	r.onRead()
	return len(p), nil
}

func TestLoadKeepsToTheLimits(t *testing.T) {
	t.Parallel()
	endless := func(onRead func()) io.Reader { return io.MultiReader(strings.NewReader(magic), endlessReader{onRead}) }
	if _, err := ws1s.Load(t.Context(), endless(func() {}), ws1s.WithMemoryLimit(1<<20)); !errors.Is(err, ws1s.ErrMemoryLimit) {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := ws1s.Load(ctx, endless(cancel)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if _, err := ws1s.Load(t.Context(), endlessReader{func() {}}); !errors.Is(err, ws1s.ErrFormat) {
		t.Errorf("got %v", err)
	}
	if _, err := ws1s.Load(t.Context(), iotest.ErrReader(io.ErrClosedPipe)); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
	if _, err := ws1s.Load(t.Context(), nil); err == nil {
		t.Error("it reads from nil")
	}
}

func TestSaveRefuses(t *testing.T) {
	t.Parallel()
	a, err := ws1s.Compile(t.Context(), ws1s.Subset(A, B))
	if err != nil {
		t.Fatal(err)
	}
	for _, bad := range []*ws1s.Automaton{nil, {}, {DFA: a.DFA}, {DFA: a.DFA, Vars: ws1s.Vars{A, nil}}, {DFA: a.DFA, Vars: ws1s.Vars{A, A}}} {
		if bad.Save(t.Context(), io.Discard) == nil {
			t.Errorf("it saves %v", bad)
		}
	}
	_, closed := io.Pipe()
	closed.Close()
	if err := a.Save(t.Context(), closed); !errors.Is(err, io.ErrClosedPipe) || a.Save(t.Context(), nil) == nil {
		t.Errorf("got %v", err)
	}
}

// FuzzLoad seals each body, since a fuzzer would not get past the checksum. What
// loads must be fit for every use.
func FuzzLoad(f *testing.F) {
	f.Add(emptySet)
	f.Add("\x01\x02\x01S" + "\x01\x01" + "\x00\x00\x00" + "\x03") // a node with equal children
	f.Add("\x03\x00\x01p\x01\x01x\x02\x01S" + "\x03\x03" + "\x02\x00\x04" + "\x01\x01\x02" + "\x00\x03\x01" + "\x02\x07\x09")
	f.Fuzz(func(t *testing.T, body string) {
		ctx := automata.WithMemoryLimit(t.Context(), 1<<22)
		a, err := ws1s.Load(ctx, bytes.NewReader(sealed(body)))
		if errors.Is(err, ws1s.ErrFormat) || errors.Is(err, ws1s.ErrMemoryLimit) {
			return
		}
		check := func(err error) {
			if errors.Is(err, ws1s.ErrMemoryLimit) {
				t.Skip()
			}
			if err != nil {
				t.Fatal(err)
			}
		}
		check(err)
		again, err := ws1s.Load(ctx, bytes.NewReader(save(t, a)))
		check(err)
		mirror, err := automata.Reverse(ctx, again.DFA)
		check(err)
		mirror, err = automata.Reverse(ctx, mirror)
		check(err)
		same, _, err := automata.Equivalent(ctx, a.DFA, mirror)
		check(err)
		if !same {
			t.Error("it changed")
		}
		check(a.DFA.WriteDOT(ctx, io.Discard, nil))
		_, err = ws1s.Decide(ctx, a.Formula())
		check(err)
	})
}
