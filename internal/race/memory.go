package race

import "github.com/selkie-solver/selkie/internal/budget"

// dealMemory gives each lane what it holds, what it waits for if there is room, and
// an equal share of the rest. The caller's budget holds what the lanes do.
func (r *race) dealMemory() {
	for _, l := range r.live {
		if l.need == 0 {
			continue
		}
		if !r.makeRoom(l) {
			l.need = 0 // its allocation fails
		}
		r.b.Alloc(l.need)
		if !r.leader.done && r.leader.dropped.Load() {
			return // the next meeting deals again, once the leader has unwound
		}
	}
	share := max(0, r.b.Room()) / int64(len(r.live))
	for _, l := range r.live {
		l.b.SetMemory(l.b.InUse() + l.need + share)
	}
}

// makeRoom reports whether the bytes that l waits for are free. To free them it asks
// the caller's budget, and then drops the lanes that hold more than l would.
func (r *race) makeRoom(l *lane) bool {
	if r.b.MakeRoom(l.need) {
		return true
	}
	var smaller int64 // what the other lanes hold that stay
	for _, other := range r.live {
		held := other.b.InUse()
		switch {
		case other == l || l.need <= r.b.Room():
		case held > l.b.InUse()+l.need:
			r.evict(other)
			r.b.Free(held)
		default:
			smaller += held + other.need
		}
	}
	if l.need <= r.b.Room() {
		return true
	}
	l.crowded = l.crowded || l.need <= r.b.Room()+smaller
	return false
}

// evict ends a paused lane for the sake of its memory. The leader is holding this
// meeting, and so ends after it.
func (r *race) evict(l *lane) {
	l.crowded = true
	l.err = budget.ErrMemory
	l.need = 0
	l.dropped.Store(true)
	if l != r.leader {
		l.drop()
	}
}
