package linear_test

import (
	"context"
	"fmt"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/linear"
)

// Which packages satisfy the dependencies with the least to download?
func ExampleMinimize() {
	app, tls, tiny, zlib := ws1s.NewBool("app"), ws1s.NewBool("tls"), ws1s.NewBool("tinytls"), ws1s.NewBool("zlib")
	needs := ws1s.And(app, ws1s.Implies(app, ws1s.Or(tls, tiny)), ws1s.Implies(tiny, zlib))
	size := func(p ws1s.Formula, kB int) *linear.Int { return linear.If(p, linear.Const(kB), linear.Const(0)) }
	total := linear.Sum(size(app, 40), size(tls, 900), size(tiny, 120), size(zlib, 80))

	res, err := linear.Minimize(context.Background(), needs, total)
	fmt.Println(total.Value(res.Model), res.Model.Bool(tls), res.Model.Bool(zlib), err)
	// Output: 240 false true <nil>
}

// Two goals in order: as many records as fit a page, and then the fewest small ones.
func ExampleMaximizeOn() {
	small, large := linear.NewInt("small"), linear.NewInt("large")
	records := linear.Sum(small, large)
	var s ws1s.Solver
	s.Assert(
		linear.GreaterEq(small, linear.Const(0)),
		linear.GreaterEq(large, linear.Const(10)),
		linear.LessEq(linear.Sum(linear.Times(100, small), linear.Times(130, large)), linear.Const(4096)))

	res, err := linear.MaximizeOn(context.Background(), &s, ws1s.True(), records)
	if err != nil {
		fmt.Println(err)
		return
	}
	s.Assert(linear.Eq(records, linear.Const(records.Value(res.Model))))

	res, err = linear.MinimizeOn(context.Background(), &s, ws1s.True(), small)
	fmt.Println(small.Value(res.Model), large.Value(res.Model), err)
	// Output: 24 13 <nil>
}
