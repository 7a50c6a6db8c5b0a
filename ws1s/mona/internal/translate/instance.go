package translate

import (
	"encoding/binary"

	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/variant"
)

// An instance is the form of a routine that its calls share.
type instance struct {
	routine *syntax.Routine
	params  []*variable // their uses say what a call must do with its arguments

	truth   predicate
	defined predicate // the conditions that mention params, or nil
	facts   fact      // the other conditions

	// The reasons why some calls cannot use this form.
	open    bool // all calls: it depends on the tracks of its arguments, not just their values
	passing bool // it is a macro that hands a parameter to a predicate that restricts it
}

// takes reports whether the shared form has parameter i. A macro drops an
// argument that it does not mention, with its side conditions.
func (in *instance) takes(i int) bool { return !in.routine.Macro || in.params[i].read }

// guards reports whether the routine has a side condition on parameter i when
// its argument is not a variable. MONA then binds a temporary variable to the
// argument, so the condition turns into a guard.
func (in *instance) guards(i int) bool { return in.defined != nil || in.params[i].defaulted }

type instanceKey struct {
	routine *syntax.Routine
	variant *variant.Variant
}

// instanceOf returns the shared form of r, which is a default restriction if plain.
func (t *translator) instanceOf(r *syntax.Routine, v *variant.Variant, plain bool) *instance {
	if in := t.instances[instanceKey{r, v}]; in != nil {
		return in
	}
	in := &instance{routine: r}
	s := situation{env: t.newEnv(r.Slots, v), instance: in, plain: plain, restricts: plain}
	t.collect(&in.facts, s, func() {
		t.open()
		for i, sym := range r.Params {
			p := t.bind(sym)
			t.env.vars[sym.Slot], p.byName, p.mode = p, r.Macro, v.Mode(i)
			p.isParam = true
		}
		in.params = t.scopes[0].vars
		body := t.expr(r.Body)
		t.restrictAll(in.params)

		var params []Expr
		for i, p := range in.params {
			p.read = p.read || plain
			if in.takes(i) {
				params = append(params, p.value)
			}
		}
		in.truth = t.logic.define(r.Name, params, body)
		if guards := t.scopes[0].guards; len(guards) > 0 {
			in.defined = t.logic.define(r.Name+"_defined", params, t.conjoin(guards))
		}
	})
	if t.instances == nil {
		t.instances = map[instanceKey]*instance{}
	}
	t.instances[instanceKey{r, v}] = in
	return in
}

// apply calls the shared form on args, which mention the given levels. If they
// are all variables, vars lists them.
func (t *translator) apply(in *instance, args []Expr, mentions levels, vars []*variable) Expr {
	if len(in.facts.parts) > 0 {
		t.need(&in.facts)
	}
	if in.defined != nil && t.firstCall(in, vars) {
		t.assume(in.defined(args), mentions)
	}
	return in.truth(args)
}

// A callKey is an instance and the serial numbers of its arguments.
type callKey struct {
	in   *instance
	args string
}

// firstCall reports whether the conditions of a call on vars are yet to be assumed.
func (t *translator) firstCall(in *instance, vars []*variable) bool {
	var serials []byte
	for _, v := range vars {
		serials = binary.AppendUvarint(serials, uint64(v.serial))
	}
	key := callKey{in, string(serials)}
	if t.called[key] == t.facts {
		return false
	}
	if t.called == nil {
		t.called = map[callKey]*fact{}
	}
	t.b.Alloc(entryBytes + int64(len(serials)))
	t.called[key] = t.facts
	return true
}
