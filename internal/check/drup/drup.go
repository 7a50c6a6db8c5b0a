// Package drup checks that clauses follow from earlier ones by unit propagation. It
// shares no code with the clause learner.
package drup

import (
	"encoding/binary"
	"slices"
)

// A Checker holds clauses. The literals 2v and 2v+1 are each other's negation. The
// zero value has no clauses.
//
// It keeps the literals that it has found to hold, even when the clauses that gave
// them are deleted.
type Checker[Lit ~int32] struct {
	byKey    map[string][]*clause[Lit]
	watchers [][]*clause[Lit] // by literal
	holds    []bool           // by literal
	trail    []Lit
	refuted  bool
}

// A clause is watched at its first two literals.
type clause[Lit ~int32] struct {
	lits    []Lit
	deleted bool
}

// normal returns the set of some literals, and a key for it.
func (c *Checker[Lit]) normal(lits []Lit) (set []Lit, key string) {
	set = slices.Compact(slices.Sorted(slices.Values(lits)))
	var bytes []byte
	for _, l := range set {
		bytes = binary.AppendUvarint(bytes, uint64(l))
		c.makeRoom(l)
	}
	return set, string(bytes)
}

func (c *Checker[Lit]) makeRoom(l Lit) {
	for len(c.holds) <= int(l|1) {
		c.holds = append(c.holds, false)
		c.watchers = append(c.watchers, nil)
	}
}

// Add adds a clause, on trust.
func (c *Checker[Lit]) Add(lits []Lit) {
	set, key := c.normal(lits)
	added := &clause[Lit]{lits: slices.DeleteFunc(set, func(l Lit) bool { return c.holds[l^1] })}
	if c.byKey == nil {
		c.byKey = map[string][]*clause[Lit]{}
	}
	c.byKey[key] = append(c.byKey[key], added)
	switch len(added.lits) {
	case 0:
		c.refuted = true
	case 1:
		if !c.assume(added.lits[0]) {
			c.refuted = true
		}
	default:
		for _, l := range added.lits[:2] {
			c.watchers[l] = append(c.watchers[l], added)
		}
	}
}

// Delete removes one copy of a clause, and reports whether there was one.
func (c *Checker[Lit]) Delete(lits []Lit) bool {
	_, key := c.normal(lits)
	copies := c.byKey[key]
	if len(copies) == 0 {
		return false
	}
	copies[0].deleted = true
	c.byKey[key] = copies[1:]
	if len(copies) == 1 {
		delete(c.byKey, key)
	}
	return true
}

// Implies reports whether unit propagation finds a conflict once lits are false.
func (c *Checker[Lit]) Implies(lits []Lit) bool {
	known := len(c.trail)
	conflict := c.refuted
	for _, l := range lits {
		c.makeRoom(l)
		conflict = conflict || !c.assume(l^1)
	}
	for _, l := range c.trail[known:] {
		c.holds[l] = false
	}
	c.trail = c.trail[:known]
	return conflict
}

// SatisfiedBy reports whether an assignment makes all clauses true.
func (c *Checker[Lit]) SatisfiedBy(holds func(Lit) bool) bool {
	for _, copies := range c.byKey {
		if !slices.ContainsFunc(copies[0].lits, holds) {
			return false
		}
	}
	return !c.refuted && !slices.ContainsFunc(c.trail, func(l Lit) bool { return !holds(l) })
}

// assume makes l true and propagates. It reports false at a conflict.
func (c *Checker[Lit]) assume(l Lit) bool {
	next := len(c.trail)
	ok := c.set(l)
	for ; ok && next < len(c.trail); next++ {
		falsified := c.trail[next] ^ 1
		c.watchers[falsified] = slices.DeleteFunc(c.watchers[falsified], func(watcher *clause[Lit]) bool {
			if watcher.deleted || c.rewatch(watcher, falsified) {
				return true
			}
			ok = ok && c.set(watcher.lits[0])
			return false
		})
	}
	return ok
}

// set makes l true, unless it is false.
func (c *Checker[Lit]) set(l Lit) bool {
	if !c.holds[l] && !c.holds[l^1] {
		c.holds[l] = true
		c.trail = append(c.trail, l)
	}
	return c.holds[l]
}

// rewatch has a clause watch another literal than one that is false. If there is
// none, it reports false, and leaves the other watched literal first.
func (c *Checker[Lit]) rewatch(watcher *clause[Lit], falsified Lit) bool {
	lits := watcher.lits
	if lits[0] == falsified {
		lits[0], lits[1] = lits[1], lits[0]
	}
	for i := 2; i < len(lits); i++ {
		if !c.holds[lits[i]^1] {
			lits[1], lits[i] = lits[i], lits[1]
			c.watchers[lits[1]] = append(c.watchers[lits[1]], watcher)
			return true
		}
	}
	return false
}
