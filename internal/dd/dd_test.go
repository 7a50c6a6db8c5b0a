package dd_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// insistently calls f until it finishes, first under tight limits, so that
// every table is stopped while it grows and must still be right afterwards.
func insistently(b *budget.Budget, f func()) {
	for slack := int64(0); ; slack = 2*slack + 1 {
		b.LimitSteps(slack)
		b.SetMemory(b.Held() + 64*slack)
		if budget.Run(f) == nil {
			return
		}
	}
}

func setup() (*budget.Budget, *rand.Rand) {
	return budget.Of(context.Background()), rand.New(rand.NewPCG(1, 2))
}

func TestTableHoldsEachNodeOnce(t *testing.T) {
	t.Parallel()
	b, random := setup()
	var table dd.Table
	known, refs := map[dd.Node]dd.Ref{}, []dd.Ref{dd.Leaf(0), dd.Leaf(1), dd.Leaf(math.MaxInt32)}
	for range 20_000 {
		pick := func() dd.Ref { return refs[random.IntN(1+random.IntN(min(len(refs), 60)))] }
		n := dd.Node{Lo: pick(), Hi: pick()}
		n.Level = min(dd.Top(table.Nodes, n.Lo).Level, dd.Top(table.Nodes, n.Hi).Level, 1000) - 1 - random.Int32N(3)
		var got dd.Ref
		insistently(b, func() { got = table.Make(b, n.Level, n.Lo, n.Hi) })
		want, ok := known[n]
		if n.Lo == n.Hi {
			want = n.Lo
		} else if !ok {
			want = dd.Ref(len(known))
			known[n], refs = want, append(refs, want)
		}
		if got != want {
			t.Fatalf("Make(%v) = %d, want %d", n, got, want)
		}
	}
	if len(table.Nodes) != len(known) {
		t.Errorf("%d nodes, want %d", len(table.Nodes), len(known))
	}
}

func TestMemoIsAMap(t *testing.T) {
	t.Parallel()
	b, random := setup()
	var memo dd.Memo[int32, int32]
	for range 2 {
		known := map[[2]int32]int32{}
		for range 20_000 {
			x, y, v := random.Int32N(200)-100, random.Int32N(200)-100, random.Int32N(5)-2
			want, present := known[[2]int32{x, y}]
			if got, ok := memo.Get(x, y); got != want || ok != present {
				t.Fatalf("Get(%d, %d) = %d, %v, want %d, %v", x, y, got, ok, want, present)
			}
			if !present {
				insistently(b, func() { memo.Put(b, x, y, v) })
				known[[2]int32{x, y}] = v
			}
		}
		memo.Reset(b)
	}
}

func TestListsNumbersEqualListsAlike(t *testing.T) {
	t.Parallel()
	b, random := setup()
	var lists dd.Lists[int32]
	known := map[string]int32{}
	for range 20_000 {
		list := make([]int32, random.IntN(8))
		for i := range list {
			list[i] = random.Int32N(4) - 1
		}
		want, old := known[fmt.Sprint(list)]
		if !old {
			want = int32(len(known))
			known[fmt.Sprint(list)] = want
		}
		var id int32
		var added bool
		insistently(b, func() { id, added = lists.Add(b, list) })
		if id != want || added == old || !slices.Equal(lists.At(id), list) || lists.Len() != len(known) {
			t.Fatalf("Add(%v) = %d, %v, want %d, %v", list, id, added, want, !old)
		}
	}
}

func TestTablesPayForWhatTheyHold(t *testing.T) {
	t.Parallel()
	b, _ := setup()
	var table dd.Table
	var memo dd.Memo[int32, dd.Ref]
	for i := range int32(5000) {
		memo.Put(b, i, i, table.Make(b, 0, dd.Leaf(i), dd.Leaf(i+1)))
	}
	if size := table.Size() + memo.Size(); b.Held() != size {
		t.Errorf("%d bytes are paid for, and %d held", b.Held(), size)
	}
	if err := budget.Run(func() { table.Reserve(b, math.MaxInt32) }); !errors.Is(err, budget.ErrMemory) {
		t.Errorf("reserving 2^31 nodes: got %v, want ErrMemory", err)
	}
}

func TestOperatorAndFoldShareWork(t *testing.T) {
	t.Parallel()
	const tracks = 200 // parity has 2^200 paths
	b, _ := setup()
	var table dd.Table
	xor := dd.Operator{Table: &table, Base: func(x, y dd.Ref) (dd.Ref, bool) {
		return dd.Leaf(x.Value() ^ y.Value()), x.IsLeaf() && y.IsLeaf()
	}}
	parity := dd.Leaf(1)
	for level := range int32(tracks) {
		parity = xor.Apply(b, parity, table.Make(b, level, dd.Leaf(0), dd.Leaf(1)))
	}
	nodes := 0
	height := dd.Fold(b, table.Nodes, func(int32) int32 { return 0 }, func(_, lo, hi int32) int32 {
		nodes++
		return 1 + max(lo, hi)
	})(parity)
	if nodes != 2*tracks-1 || height != tracks || dd.Zero(table.Nodes, parity) != 1 {
		t.Errorf("%d nodes, height %d, and %d at zero", nodes, height, dd.Zero(table.Nodes, parity))
	}
}
