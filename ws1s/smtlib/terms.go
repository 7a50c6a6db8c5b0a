package smtlib

// A term is translated straight to its value, and equal applications share one: the
// table of terms is keyed by an operator and the numbers of its arguments. So in
//
//	(define-fun f ((x Int)) Int (+ (g (div x 2)) (g (div x 2))))
//
// a call of f makes one quotient and expands g once, and a tower of such
// definitions takes linear time.

import (
	"encoding/binary"
	"slices"
	"strings"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/ws1s"
)

const (
	// termBytes estimates the memory of a term: its value and its entry in the table.
	termBytes = 512
	// argumentBytes estimates what each argument adds to that.
	argumentBytes = 64
)

// A term is a value with a number that no other has.
type term struct {
	value value
	id    int
}

// A translator turns expressions into terms.
type translator struct {
	b        *budget.Budget
	options  []ws1s.Option
	theories []theory // the last first

	operators map[string][]operator // those that were looked up
	signature
	scope

	shared map[string]term // applications by their keys
	keys   []string        // of shared, oldest first
	terms  int             // how many were made

	stack []term // the arguments of the applications under way
	key   []byte // a buffer
	call  call   // a buffer
}

func newTranslator(b *budget.Budget, options []ws1s.Option) *translator {
	t := &translator{
		b:         b,
		options:   options,
		theories:  theories(),
		operators: map[string][]operator{},
		signature: signature{definitions: map[symbolKey]*definition{}},
		shared:    map[string]term{},
	}
	slices.Reverse(t.theories)
	return t
}

// forgetTerms drops all but the n oldest applications from the table.
func (t *translator) forgetTerms(n int) {
	for _, key := range t.keys[n:] {
		delete(t.shared, key)
	}
	t.keys = slices.Delete(t.keys, n, len(t.keys))
}

func (t *translator) newTerm(v value) term {
	t.b.Alloc(termBytes)
	t.terms++
	return term{v, t.terms}
}

// newCall returns a call that lasts until the next one.
func (t *translator) newCall(at sexpr, name string, indices []sexpr, args []term) *call {
	values := t.call.args[:0]
	for _, arg := range args {
		values = append(values, arg.value)
	}
	t.call = call{at: at, name: name, indices: indices, args: values, budget: t.b, options: t.options}
	return &t.call
}

// formula translates e, which must be a Boolean.
func (t *translator) formula(e sexpr) ws1s.Formula {
	f := t.termOfSort(e, boolSort{}).value.(boolean).formula
	if err := ws1s.Validate(f); err != nil {
		e.fail("%w", err)
	}
	return f
}

func (t *translator) termOfSort(e sexpr, want sort) term {
	result := t.term(e)
	if got := result.value.sort(); got != want {
		e.fail("%s has the sort %v, not %v", e.brief(), got, want)
	}
	return result
}

func (t *translator) term(e sexpr) term {
	switch e.kind() {
	case list:
		return t.compound(e)
	case symbol, quotedSymbol:
		if local, ok := t.locals[e.name()]; ok {
			return local
		}
		return t.apply(e, e, nil)
	case keyword, closing:
		e.fail("want a term, found %s", e.brief())
	}
	return t.literal(e)
}

func (t *translator) compound(e sexpr) term {
	if !t.b.Enter() {
		return budget.OnNewStack(t.b, func() term { return t.compound(e) })
	}
	defer t.b.Leave()
	head := e.first()
	switch head.text() {
	case "let":
		return t.let(e)
	case "forall":
		return t.quantifier(e, ws1s.ForAll, ws1s.Implies)
	case "exists":
		return t.quantifier(e, ws1s.Exists, func(f, g ws1s.Formula) ws1s.Formula { return ws1s.And(f, g) })
	case "!":
		return t.annotated(e)
	case "as":
		name := e.match(3, "(as NAME SORT)").next()
		return t.termOfSort(name, t.sort(name.next()))
	case "_":
		return t.apply(e, e, nil)
	case "match", "lambda":
		e.refuse("the binder %s", head.text())
	case ")":
		e.fail("want a term, found ()")
	}
	base := len(t.stack)
	for arg := head.next(); arg.kind() != closing; arg = arg.next() {
		translated := t.term(arg)
		t.stack = append(t.stack, translated)
	}
	result := t.apply(e, head, t.stack[base:])
	t.stack = t.stack[:base]
	return result
}

// identifier takes apart a symbol or an indexed one, such as (_ extract 7 0).
func identifier(e sexpr) (name string, indices []sexpr) {
	if e.kind() != list {
		return e.name(), nil
	}
	if e.first().text() == "as" {
		e.refuse("the qualified function %s", e.brief())
	}
	items := e.items()
	if len(items) < 3 || items[0].text() != "_" {
		e.fail("want a symbol or (_ SYMBOL INDEX...), found %s", e.brief())
	}
	return items[1].name(), items[2:]
}

// apply returns the term e, which applies head to args.
func (t *translator) apply(e, head sexpr, args []term) term {
	name, indices := identifier(head)
	if indices == nil {
		if _, ok := t.locals[name]; ok {
			e.fail("%s is not a function", head.brief())
		}
		if d := t.lookUp(head, symbolKey{name: name}); d != nil {
			return t.use(e, d, args)
		}
	}
	t.key = append(t.key[:0], operatorKey)
	t.key = appendText(t.key, name)
	t.key = binary.AppendUvarint(t.key, uint64(len(indices)))
	for _, index := range indices {
		t.key = appendText(t.key, index.text())
	}
	return t.share(args, func() term { return t.newTerm(t.operate(t.newCall(e, name, indices, args))) })
}

// The first byte of a key in the table of terms.
const (
	operatorKey = iota
	literalKey
	functionKey
)

func appendText(key []byte, text string) []byte {
	return append(binary.AppendUvarint(key, uint64(len(text))), text...)
}

// share returns the application of what t.key names to args. It calls build if that
// is not in the table.
func (t *translator) share(args []term, build func() term) term {
	t.b.Step(1 + len(args))
	for _, arg := range args {
		t.key = binary.AppendUvarint(t.key, uint64(arg.id))
	}
	if known, ok := t.shared[string(t.key)]; ok {
		return known
	}
	key := string(t.key)
	t.b.Alloc(int64(len(key)) + int64(len(args)+1)*argumentBytes)
	result := build()
	t.shared[key] = result
	t.keys = append(t.keys, key)
	return result
}

// operate returns the value that the first willing theory gives c.
func (t *translator) operate(c *call) value {
	for _, op := range t.operatorsNamed(c.name) {
		if v := op(c); v != nil {
			c.checkIndices()
			return v
		}
	}
	if construct := foreignOperator(c.name); construct != "" {
		c.at.refuse("%s, %s,", brief(c.name), construct)
	}
	c.at.fail("%s is not declared", brief(c.name))
	return nil
}

func (t *translator) operatorsNamed(name string) []operator {
	ops, ok := t.operators[name]
	if ok {
		return ops
	}
	for _, theory := range t.theories {
		if op := theory.operator(name); op != nil {
			ops = append(ops, op)
		}
	}
	const mostKept = 1 << 10 // names such as -5 and bv5 are without number
	if len(t.operators) < mostKept {
		t.operators[strings.Clone(name)] = ops
	}
	return ops
}

func (t *translator) literal(e sexpr) term {
	t.key = append(append(t.key[:0], literalKey), e.text()...)
	return t.share(nil, func() term {
		for _, theory := range t.theories {
			if v := theory.literal(t.newCall(e, e.text(), nil, nil), e.kind()); v != nil {
				return t.newTerm(v)
			}
		}
		if e.kind() == decimal {
			e.refuse("the real number %s", e.brief())
		}
		e.refuse("the literal %s", e.brief())
		return term{}
	})
}

// foreignOperator says what an operator of the standard's other theories is, and
// returns "" for any other name.
func foreignOperator(name string) string {
	switch name {
	case "/", "to_real", "to_int", "is_int":
		return "an operator of reals"
	case "select", "store":
		return "an operator of arrays"
	case "^", "**":
		return "a power"
	case "bv2nat", "bv2int", "ubv_to_int", "sbv_to_int", "int2bv", "nat2bv", "int_to_bv":
		return "a conversion between integers and bit-vectors"
	case "fp", "to_fp", "to_fp_unsigned":
		return "an operator of floating point"
	}
	switch prefix, _, dotted := strings.Cut(name, "."); {
	case !dotted:
	case prefix == "fp":
		return "an operator of floating point"
	case prefix == "str", prefix == "re", prefix == "int":
		return "an operator of strings"
	case prefix == "seq":
		return "an operator of sequences"
	}
	return ""
}
