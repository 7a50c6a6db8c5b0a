package mtbdd_test

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/internal/testbed/budgettest"
	"github.com/selkie-solver/selkie/mtbdd"
)

func add(x, y int) int { return x + y }

func errorOf[T any](_ T, err error) error { return err }

func TestBadArguments(t *testing.T) {
	t.Parallel()
	ctx, f, one := t.Context(), new(mtbdd.Forest), mtbdd.Const(1)
	x, foreign := must(f.Var(ctx, 0)), must(new(mtbdd.Forest).Var(ctx, 0))
	var zero mtbdd.Diagram
	var none *mtbdd.Forest
	_, closed := io.Pipe()
	closed.Close()
	for want, err := range map[string]error{
		"Var: the forest is nil":                    errorOf(none.Var(ctx, 0)),
		"Var: track -1 is outside 0 to 65535":       errorOf(f.Var(ctx, -1)),
		"Branch: track 65536 is outside":            errorOf(f.Branch(ctx, mtbdd.MaxTracks, x, x)),
		"Branch: hi is the zero Diagram":            errorOf(f.Branch(ctx, 1, x, zero)),
		"Apply: the operator is nil":                errorOf(f.Apply(ctx, nil, x, x)),
		"Apply: y belongs to another forest":        errorOf(f.Apply(ctx, add, one, foreign)),
		"Map: the function is nil":                  errorOf(f.Map(ctx, nil, x)),
		"Restrict: the diagram belongs to another":  errorOf(f.Restrict(ctx, foreign, mtbdd.Cube{})),
		"Restrict: track 2 is both 0 and 1":         errorOf(f.Restrict(ctx, x, mtbdd.Cube{Zeros: []int{2}, Ones: []int{2}})),
		"Abstract: track -3 is outside":             errorOf(f.Abstract(ctx, add, x, 0, -3)),
		"Rename: renaming 4 to -1: track -1 is":     errorOf(f.Rename(ctx, x, map[int]int{0: 1, 4: -1, 5: -2})),
		"Copy: the diagram is the zero Diagram":     errorOf(f.Copy(ctx, zero)),
		"Eval: the diagram is the zero Diagram":     errorOf(zero.Eval()),
		"Eval: track -1 is outside":                 errorOf(x.Eval(-1)),
		"Size: the diagram is the zero Diagram":     errorOf(zero.Size(ctx)),
		"Tracks: the diagram is the zero Diagram":   errorOf(zero.Tracks(ctx)),
		"WriteDOT: the diagram is the zero Diagram": zero.WriteDOT(ctx, io.Discard, nil),
		"WriteDOT: the writer is nil":               x.WriteDOT(ctx, nil, nil),
		"WriteDOT: " + io.ErrClosedPipe.Error():     x.WriteDOT(ctx, closed, nil),
	} {
		if err == nil || !strings.HasPrefix(err.Error(), "mtbdd."+want) {
			t.Errorf("got %v, want mtbdd.%s", err, want)
		}
	}

	_, isLeaf := zero.Leaf()
	_, _, _, isNode := zero.Node()
	if isLeaf || isNode || zero.String() != "no diagram" {
		t.Errorf("the zero Diagram is %v", zero)
	}
	for range zero.Paths() {
		t.Error("the zero Diagram has a path")
	}
	var missing context.Context
	if got := must(f.Var(mtbdd.WithMemoryLimit(missing, 1<<20), 0)); got != x {
		t.Errorf("without a context: got %v, want %v", got, x)
	}
}

func TestAllTracks(t *testing.T) {
	t.Parallel()
	ctx, f := t.Context(), new(mtbdd.Forest)
	even, odd := mtbdd.Const(1), mtbdd.Const(0)
	var tracks []int
	for track := mtbdd.MaxTracks - 1; track >= 0; track-- {
		even, odd = must(f.Branch(ctx, track, even, odd)), must(f.Branch(ctx, track, odd, even))
		tracks = append(tracks, track)
	}
	if sum := must(f.Apply(ctx, add, even, odd)); sum != mtbdd.Const(1) {
		t.Errorf("even + odd = %v", sum)
	}
	if all := must(f.Abstract(ctx, func(x, y int) int { return x & y }, even, tracks...)); all != mtbdd.Const(0) {
		t.Errorf("even for all assignments = %v", all)
	}
	if swapped := must(f.Rename(ctx, even, map[int]int{0: mtbdd.MaxTracks - 1, mtbdd.MaxTracks - 1: 0})); swapped != even {
		t.Errorf("swapping two tracks changed the parity to %v", swapped)
	}
	for c, v := range even.Paths() {
		if len(c.Zeros) != mtbdd.MaxTracks || v != 1 {
			t.Errorf("the first path has %d zeros and the value %d", len(c.Zeros), v)
		}
		break
	}
}

// scramble returns "x = y" for two numbers of n bits, in the order of tracks
// that takes 3·2^n - 3 nodes.
func scramble(ctx context.Context, f *mtbdd.Forest, n int) (mtbdd.Diagram, error) {
	background, equal, to := context.Background(), mtbdd.Const(1), map[int]int{}
	for i := n - 1; i >= 0; i-- {
		lo := must(f.Branch(background, 2*i+1, equal, mtbdd.Const(0)))
		hi := must(f.Branch(background, 2*i+1, mtbdd.Const(0), equal))
		equal, to[2*i], to[2*i+1] = must(f.Branch(background, 2*i, lo, hi)), i, n+i
	}
	return f.Rename(ctx, equal, to)
}

// binary returns the number on the tracks 0 to n-1, which has 2^n leaves.
func binary(ctx context.Context, f *mtbdd.Forest, n int) (d mtbdd.Diagram, err error) {
	d = mtbdd.Const(0)
	for track := 0; track < n && err == nil; track++ {
		d, err = f.Apply(ctx, func(x, bit int) int { return 2*x + bit }, d, must(f.Var(context.Background(), track)))
	}
	return d, err
}

func TestForestSurvivesEveryStop(t *testing.T) {
	t.Parallel()
	const n = 4
	for stop, limit := range map[error]func(i int) context.Context{
		context.Canceled:     func(i int) context.Context { return budgettest.CancelledAt(t.Context(), i) },
		mtbdd.ErrMemoryLimit: func(i int) context.Context { return mtbdd.WithMemoryLimit(t.Context(), 8*int64(i)) },
	} {
		for i, err := 0, stop; err != nil; i++ {
			f, ctx := new(mtbdd.Forest), limit(i)
			err = errors.Join(errorOf(scramble(ctx, f, n)), errorOf(binary(ctx, f, n)))
			if err != nil && !errors.Is(err, stop) {
				t.Fatalf("at limit %d: got %v, want %v", i, err, stop)
			}
			equal := must(must(scramble(t.Context(), f, n)).Size(t.Context()))
			number := must(must(binary(t.Context(), f, n)).Eval(0, 3))
			if equal != 3<<n-3 || number != 0b1001 {
				t.Fatalf("after %v at limit %d: %d nodes, and the value %d", err, i, equal, number)
			}
		}
	}
}

func TestMemoryLimit(t *testing.T) {
	t.Parallel()
	ctx, f := mtbdd.WithMemoryLimit(t.Context(), 1<<20), new(mtbdd.Forest)
	for _, err := range []error{errorOf(scramble(ctx, f, 40)), errorOf(binary(ctx, new(mtbdd.Forest), 30))} {
		if !errors.Is(err, mtbdd.ErrMemoryLimit) {
			t.Errorf("got %v, want ErrMemoryLimit", err)
		}
	}
	if _, err := f.Var(mtbdd.WithMemoryLimit(ctx, 1<<10), 0); !errors.Is(err, mtbdd.ErrMemoryLimit) {
		t.Errorf("in a forest that is over the limit: got %v", err)
	}
}

func TestCancellationIsSeenAfterEachCallback(t *testing.T) {
	t.Parallel()
	f := new(mtbdd.Forest)
	d, calls := must(binary(t.Context(), f, 6)), 0
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := f.Map(ctx, func(v int) int {
		calls++
		cancel()
		return v
	}, d)
	if !errors.Is(err, context.Canceled) || calls != 1 {
		t.Errorf("got %v after %d calls", err, calls)
	}
}

func TestCallbackMayUseTheForest(t *testing.T) {
	t.Parallel()
	ctx, f := t.Context(), new(mtbdd.Forest)
	d := must(binary(ctx, f, 6))
	twice := must(f.Map(ctx, func(v int) int {
		must(f.Branch(ctx, 10+v, mtbdd.Const(-v), d))
		return 2 * v
	}, d))
	if want := must(f.Apply(ctx, add, d, d)); twice != want {
		t.Errorf("got %v, want %v", twice, want)
	}
}

func BenchmarkCancellation(b *testing.B) {
	budgettest.Cancellation(b, "Rename", func(ctx context.Context) error { return errorOf(scramble(ctx, new(mtbdd.Forest), 40)) })
	budgettest.Cancellation(b, "Apply", func(ctx context.Context) error { return errorOf(binary(ctx, new(mtbdd.Forest), 30)) })
	large := must(scramble(b.Context(), new(mtbdd.Forest), 20))
	budgettest.Cancellation(b, "Copy", func(ctx context.Context) error { return errorOf(new(mtbdd.Forest).Copy(ctx, large)) })
	budgettest.Cancellation(b, "WriteDOT", func(ctx context.Context) error { return large.WriteDOT(ctx, io.Discard, nil) })
}
