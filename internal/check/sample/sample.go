// Package sample checks lemmas about sets and quantifiers by evaluating them in sampled
// interpretations. A valid lemma is true in all, so a false one is a fault. The converse
// is only likely: this is a test, and no proof.
//
// An interpretation is a hash function. It need not list a set to say what is in it, and
// it takes a quantifier for an unknown predicate of its operands.
package sample

import (
	"github.com/selkie-solver/selkie/internal/core"
)

// Infinity is a number beyond every element of a set.
const Infinity = 1 << 62

// MaxConstant is the largest magnitude that the numbers and constants of a lemma may have.
// Sums of a few then stay far from Infinity.
const MaxConstant = 1 << 56

// An Interpretation gives values to Booleans, sets and quantifiers.
type Interpretation struct {
	seed        uint64
	quantifiers map[*core.Shape]uint64
}

// New returns the interpretation of the given number.
func New(seed int) *Interpretation {
	return &Interpretation{uint64(seed), map[*core.Shape]uint64{}}
}

// hash mixes values in the way of SplitMix64.
func (in *Interpretation) hash(kind uint64, values ...int64) uint64 {
	mix := func(h uint64) uint64 {
		h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
		h = (h ^ h>>27) * 0x94d049bb133111eb
		return h ^ h>>31
	}
	h := mix(mix(in.seed+1) + kind)
	for _, v := range values {
		h = mix(h + uint64(v) + 1)
	}
	return h
}

// What is hashed. Each quantifier has a kind of its own after these.
const (
	kindBool = iota
	kindNumber
	kindMember
	kindQuantifier
)

// Bool returns the value of a Boolean variable.
func (in *Interpretation) Bool(variable int64) bool { return in.hash(kindBool, variable)&1 == 1 }

// Near returns a natural number close to n, for a variable. In interpretation 0 it is n.
func (in *Interpretation) Near(n, variable int64) int64 {
	if in.seed == 0 {
		return n
	}
	const choices = 5 // from two below to two above
	return max(0, n+int64(in.hash(kindNumber, variable)%choices)-choices/2)
}

// Member reports whether n is in a set.
func (in *Interpretation) Member(n, set int64) bool {
	return n < Infinity/2 && in.hash(kindMember, n, set)&1 == 1
}

// Quantifier returns the value of a quantifier on the values of its parameters.
func (in *Interpretation) Quantifier(s *core.Shape, env []int64) bool {
	if _, known := in.quantifiers[s]; !known {
		in.quantifiers[s] = kindQuantifier + uint64(len(in.quantifiers))
	}
	return in.hash(in.quantifiers[s], env...)&1 == 1
}

// Holds returns the value of f, whose variables are parameters with the values in env: a
// number, 1 for true, or the name of a set.
func (in *Interpretation) Holds(f core.Formula, env []int64) bool {
	own := make([]int64, len(f.Args))
	for i, v := range f.Args {
		own[i] = env[v.Index()]
	}
	return in.shape(f.Shape, own) != f.Neg
}

func (in *Interpretation) shape(s *core.Shape, env []int64) bool {
	switch s.Op {
	case core.And:
		for _, kid := range s.Kids {
			if !in.Holds(kid, env) {
				return false
			}
		}
		return true
	case core.Iff:
		return in.Holds(s.Kids[0], env) == in.Holds(s.Kids[1], env)
	case core.Bool:
		return env[0] == 1
	case core.AtMost:
		return env[0] <= s.K
	case core.At:
		return env[0] == s.K
	case core.Less:
		return env[0]+s.K < env[1]
	case core.Equal:
		return env[0]+s.K == env[1]
	case core.Has:
		return in.Member(s.K, env[0])
	case core.In:
		return in.Member(env[0]+s.K, env[1])
	}
	return in.Quantifier(s, env)
}
