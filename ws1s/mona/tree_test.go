package mona_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

const (
	lists  = "ws2s; type L = nil, cons(hd: E, tl: L); type E = a, b, c; universe U:L; "
	guided = "ws2s; guide t->(k,c), k->(k,k), c->(d,d), d->(c,c); universe U:0, V:1; "
)

func TestTreeVerdicts(t *testing.T) {
	t.Parallel()
	for want, texts := range map[ws1s.Verdict][]string{
		ws1s.Valid: {
			"m2l-tree; ex1 x: x.0 notin $;",
			"m2l-tree; ex1 x: x = root;",
			"ws2s; var1 x; x.01^ = x.0 & root^ = root & {root, root.0}^ = {root};",
			`ws2s; export("f", true);`,
			"ws2s; universe U, V; root(V)^ = root(V) & ({root(V)})^ = {root(V)} & all1 x: root(U) <= x | root(V) <= x;",
			"ws2s; universe U, V; pred p(universe W, var1 x) = root(W) = x; p(U, root(U)) & p(V, root(V));",
			"ws2s; universe U, V; var1 [U] x; pred p(var1 z) = all1 [z] y: root(z) <= y & y ~= root(V); p(x) & p(x.0);",
			guided + "var1 [d] x; in_state_space(x^, c) & root(x) = root(V);",
			lists + "type(root(U), L) & ~sometype(root(U).1) & succ(root(U), L, cons, tl) = root(U).11;",
			lists + "tree T; ex1 x: variant(x, T, L, nil) | type(tree_root(T), E);",
		},
		ws1s.Satisfiable: {"m2l-tree; root in $;", "ws2s; var2 X; X = X.0;", lists + "tree T; root(U) in T;"},
		ws1s.Unsatisfiable: {
			"ws2s; var2 S; allpos S; var1 x; x^ notin S;",
			"ws2s; universe U, V; ex1 [U] x: ex1 [V] y: x = y | x <= y;",
			lists + "var2 S; empty(S) & tree_root(S) = root(U);",
			lists + "ex2 S: S = const_tree(root(U).1, L: nil);",
		},
	} {
		for _, text := range texts {
			if r, err := parse(t, text).Decide(t.Context(), ws1s.WithStepLimit(1e7)); err != nil || r.Verdict != want {
				t.Errorf("%s: got %v, %v; want %v", text, r.Verdict, err, want)
			}
		}
	}
}

func TestTreeAnalysis(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"ws2s; var1 x; var2 S; var0 b; assert b & S = {x, root.1} & x = root.01; false;": "Formula is unsatisfiable\n\nFree variables are: x, S, b\n\n" +
			"A counter-example is:\nBooleans:\nXX1\nUniverse <univ>:\n(00X,(00X,(),(11X,(),())),(01X,(),()))\nUniverse <dummy>:\n()\n",
		"m2l-tree; universe U, V; assert $ = {root(V), root(V).0};": "Formula is valid\n\nFree variables are: \n\n" +
			"A satisfying example is:\nBooleans:\n\nUniverse U:\n()\nUniverse V:\n(,(,(),()),())\n",
		"ws2s; assert false;": "Formula is unsatisfiable\n",
		lists + "tree T; var1 x; var2 S; assert T = const_tree(root(U), L: cons(b, nil)) & x = root(U).10 & S = {x^};": "Formula is valid\n" +
			"A satisfying example is:\n T = U:cons(b,nil)\n x = U:cons.hd\n S = {U:1}\n",
	} {
		p := parse(t, text)
		r, err := p.Decide(t.Context())
		if diff := cmp.Diff(want, p.Tree.Analysis(r)); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", text, err, diff)
		}
		if _, err := p.Automaton(t.Context()); !errors.Is(err, ws1s.ErrMalformed) {
			t.Errorf("%s: the automaton has the error %v", text, err)
		}
	}
}

func TestTreeErrors(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"ws2s; var1 x; x = 0;":                                          "a number is not a node",
		"ws2s; var1 x; x + 1 = x;":                                      `"+" belongs to the logics of words`,
		"ws2s; var2 S; S = {};":                                         "no term for the empty set",
		"ws2s; var1 x; x.2 = x;":                                        "the digits 0 and 1",
		"ws2s; var1 x; x in x;":                                         `"x" is a node (var1)`,
		`ws2s; import("f");`:                                            "importing automata for trees is not supported",
		"ws2s; var2 S; tree(S);":                                        "needs recursive types",
		"ws2s; universe U; root = root;":                                "whose root it means",
		"ws2s; universe U, V; var1 x; root(x) = x;":                     "just one universe",
		"ws2s; universe U; U = U;":                                      "is a universe, and not a term",
		"ws2s; universe U:0;":                                           "only with a guide",
		"ws2s; guide a->(b,b);":                                         `"b" is not a state space`,
		"ws2s; guide a->(b,c), b->(b,b), c->(c,c); universe U:0;":       "must enter a universe",
		"ws2s; guide a->(b,b), b->(b,b); universe U:0, V:1;":            "serves two universes",
		"ws2s; guide a->(b,c), b->(b,b), c->(c,c); universe U:0, V:01;": "must not overlap",
		"ws2s; type A = x; type B = y; universe U:A;":                   `"B" cannot be reached`,
		lists + "succ(root(U), L, cons, x) = root(U);":                  `has no component "x"`,
		lists + "var2 S; S = const_tree(root(U), L: cons(a));":          "has 2 components, but is given 1",
	} {
		if _, err := mona.Parse(t.Context(), "t.mona", []byte(text)); !errors.As(err, new(*mona.Error)) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}
