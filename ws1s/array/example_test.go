package array_test

import (
	"context"
	"fmt"
	"log"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/array"
)

func Example() {
	a := array.New("state", 3) // each cell holds 0, 1 or 2
	first, second := ws1s.Const(0), ws1s.Const(1)

	res, err := ws1s.Decide(context.Background(), ws1s.And(a.Is(second, 1), array.Less(a.At(second), a.At(first))))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(a.Values(res.Model, 2))
	// Output: [2 1]
}

// A write leaves the cells before it as they were.
func ExampleArray_Store() {
	a, i := array.New("a", 10), ws1s.NewNat("i")
	res, err := ws1s.Prove(context.Background(), a.Store(i, array.Const(7)).EqualOn(a, ws1s.Const(0), i))
	fmt.Println(res.Verdict, err)
	// Output: valid <nil>
}

func ExampleString_Matches() {
	s := array.NewString("s")
	res, err := ws1s.Entails(context.Background(), s.Matches(`^(ab)+é?$`), s.Matches(`b$`), ws1s.WithShortestModel())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %q\n", res.Verdict, s.Value(res.Model))
	// Output: invalid: "abé"
}

// Does the new policy allow a request that the old one did not?
func ExampleString_Glob() {
	action, key := array.NewString("action"), array.NewString("key")
	old := ws1s.And(action.OneOf("Get", "List"), key.HasPrefix("logs/"), ws1s.Not(key.Contains("secret")))
	updated := ws1s.And(action.Is("Get"), key.Glob("logs/*/*"), key.HasSuffix(".gz"), ws1s.Not(key.Glob("logs/*/*secret*")))

	res, err := ws1s.Entails(context.Background(), updated, old)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(res.Verdict, action.Value(res.Model), key.Value(res.Model))
	// Output: invalid Get logs/secret/.gz
}
