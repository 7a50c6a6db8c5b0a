package ws2s

import "github.com/selkie-solver/selkie/internal/treeexpr"

// A Predicate is a formula with parameters, made by [Define]. Its automaton is built once
// for all calls on variables.
type Predicate treeexpr.Predicate

// Define returns the predicate that body holds of params, which must be different variables.
// The name is only for printing. Any other free variable of body is free in each call.
func Define(name string, params Binder, body Formula) *Predicate {
	d := build("Define", treeexpr.Call, body)
	vars, repeated := d.variables(params)
	if repeated != nil {
		d.fail("predicate %q has the parameter %v twice", name, repeated)
	}
	return (*Predicate)(treeexpr.Define(name, vars, d.Args[0], d.Err))
}

// Call returns the body of p with args in place of its parameters. Each argument must have
// the sort of its parameter: a [Formula], a [Node] or a [Set].
func (p *Predicate) Call(args ...Expr) Formula {
	if p == nil {
		p = new(Predicate)
	}
	d, def := build("Call", treeexpr.Call, args...), (*treeexpr.Predicate)(p)
	d.Detail = &treeexpr.Detail{Predicate: def}
	switch {
	case d.Err != nil:
	case def.Err() != nil:
		d.Err = def.Err()
	case def.Body() == nil:
		d.fail("the predicate was not made by Define")
	case len(args) != len(def.Params()):
		d.fail("predicate %q takes %d arguments, not %d", def.Name(), len(def.Params()), len(args))
	default:
		d.include(def.Body())
		for i, arg := range d.Args {
			if want := def.Params()[i].Sort; arg.Sort != want {
				d.fail("argument %d of predicate %q is a %v, not a %v", i+1, def.Name(), arg.Sort, want)
			}
		}
	}
	return d.formula()
}
