package ws1s_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/selkie-solver/selkie/ws1s"
)

// Random addresses in 10.0.0.0/8.
func ExampleSample() {
	address := ws1s.NewNat("address")
	f := ws1s.And(ws1s.LessEq(ws1s.Const(10<<24), address), ws1s.Less(address, ws1s.Const(11<<24)))
	networks := map[int]bool{}
	for m, err := range ws1s.Sample(context.Background(), f, rand.New(rand.NewPCG(1, 2))) {
		if err != nil {
			log.Fatal(err)
		}
		networks[m.Nat(address)>>22] = true
		if len(networks) == 4 {
			break
		}
	}
	fmt.Println(networks)
	// Output: map[40:true 41:true 42:true 43:true]
}

// A point is a value of a package of builders.
type point struct{ x, y *ws1s.NatVar }

func (p point) Text(m *ws1s.Model) string { return fmt.Sprintf("(%d, %d)", m.Nat(p.x), m.Nat(p.y)) }
func (point) Canonical() ws1s.Formula     { return ws1s.True() }

func ExampleEncode() {
	p := point{ws1s.NewNat("p_x"), ws1s.NewNat("p_y")}
	ws1s.Encode("p", p, p.x, p.y)
	three := ws1s.Const(3)
	f := ws1s.NewNotation("diagonal(%n, %v)", p.x, three).For(ws1s.And(ws1s.Eq(p.x, three), ws1s.Eq(p.y, three)))
	res, err := ws1s.Decide(context.Background(), f)
	fmt.Println(f, "in", res.Model, err)
	// Output: diagonal(p, 3) in p = (3, 3) <nil>
}
