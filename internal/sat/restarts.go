package sat

import "math/bits"

// restarts says when to take back all guesses, so that early ones that were bad
// do not last. The intervals are multiples of 1, 1, 2, 1, 1, 2, 4, 1, …: Luby's
// sequence, which is within a logarithmic factor of the best fixed interval.
type restarts struct {
	done      uint64
	conflicts uint64 // since the last
}

// restartUnit is the shortest interval, in conflicts. Fewer would be spent on
// guessing the same again.
const restartUnit = 100

func (r *restarts) count() { r.conflicts++ }

// due reports whether to restart now, and counts the restart if so.
func (r *restarts) due() bool {
	if r.conflicts < restartUnit || r.conflicts < restartUnit*luby(r.done+1) {
		return false
	}
	r.done++
	r.conflicts = 0
	return true
}

// luby returns member i of the sequence, from 1 up. Its first 2^k - 1 members are
// the first 2^(k-1) - 1 twice, and then 2^(k-1).
func luby(i uint64) uint64 {
	half := uint64(1) << (bits.Len64(i) - 1)
	if i == 2*half-1 {
		return half
	}
	return luby(i - half + 1)
}
