package oracle

// A set has a 1 at each element. A number has a single 1, and an atom's verdict
// on any other track does not matter. A Boolean is the set {0} or the empty set.

// The states in which an atom has its verdict. Its other states count from 0.
const (
	yes = -1
	no  = -2
)

// atom builds a machine that stays in yes or no once step returns one of them.
func atom(step func(s int, x, y bool) int, x, y track) *automaton {
	return machine([]track{x, y}, 0, func(s, bits int) int {
		if s < 0 {
			return s
		}
		return step(s, bits&1 != 0, bits&2 != 0)
	}, func(s int) bool { return s == yes })
}

func verdict(holds bool) int {
	if holds {
		return yes
	}
	return no
}

// anything says nothing of t, but has it as a track.
func anything(t track) *automaton { return &automaton{[]track{t}, [][]int{{0, 0}}, []bool{true}} }

// singleton says that t has exactly one 1.
func singleton(t track) *automaton {
	return machine([]track{t}, 0, func(ones, bit int) int { return min(ones+bit, 2) }, func(ones int) bool { return ones == 1 })
}

// boolean says that t has no 1 after position 0.
func boolean(t track) *automaton {
	return not(atom(func(s int, one, _ bool) int {
		if one && s > 0 {
			return yes
		}
		return 1
	}, t, t))
}

// has says that the constant k is in t. Of a number, it says that t = k.
func has(t track, k int) *automaton {
	return atom(func(position int, one, _ bool) int {
		if position == k {
			return verdict(one)
		}
		return position + 1
	}, t, t)
}

// meets says that x and y share an element: of numbers, that they are equal.
func meets(x, y track) *automaton {
	return atom(func(s int, x, y bool) int {
		if x && y {
			return yes
		}
		return s
	}, x, y)
}

// less says that the number x is less than the number y.
func less(x, y track) *automaton {
	return atom(func(s int, x, y bool) int {
		if x || y {
			return verdict(!y)
		}
		return s
	}, x, y)
}

// offset says that x + k = y, of numbers. Its state is the distance from x.
func offset(x track, k int, y track) *automaton {
	return atom(func(distance int, x, y bool) int {
		switch {
		case distance == 0 && !x:
			return 0
		case distance == k:
			return verdict(y)
		}
		return distance + 1
	}, x, y)
}
