package budget

// Alloc counts n more bytes as held. It stops the computation if they do not fit.
func (b *Budget) Alloc(n int64) {
	if n > b.Room() && !b.MakeRoom(n) {
		Stop(ErrMemory)
	}
	b.held += n
	b.peak = max(b.peak, b.InUse())
}

// MakeRoom reports whether n more bytes fit, if need be with the help of OnFull.
func (b *Budget) MakeRoom(n int64) bool {
	if n > b.Room() && b.OnFull != nil {
		b.OnFull(n)
	}
	return n <= b.Room()
}

// Keep is Alloc for memory that outlives the operation, such as a cache: Release
// leaves it alone. A negative n gives such memory back.
func (b *Budget) Keep(n int64) {
	if n > 0 {
		b.Alloc(n)
		b.held -= n
	}
	b.kept += n
}

// InUse returns the number of bytes held and kept.
func (b *Budget) InUse() int64 { return b.held + b.kept }

// Room returns the number of bytes that can still be allocated.
func (b *Budget) Room() int64 { return b.memory - b.InUse() }

// Free counts n bytes as no longer held.
func (b *Budget) Free(n int64) { b.held -= n }

// Held returns the number of bytes held, apart from those of Keep.
func (b *Budget) Held() int64 { return b.held }

// Release frees what was allocated since Held returned mark. An operation
// accounts for its scratch memory with
//
//	defer b.Release(b.Held())
//
// and whoever keeps its result allocates the size of that.
func (b *Budget) Release(mark int64) { b.held = mark }

// Peak returns the most bytes that were ever held.
func (b *Budget) Peak() int64 { return b.peak }

// TakePeak returns [Budget.Peak], and forgets it.
func (b *Budget) TakePeak() int64 {
	peak := max(b.peak, b.InUse())
	b.peak = 0
	return peak
}

// Memory returns the memory limit.
func (b *Budget) Memory() int64 { return b.memory }

// SetMemory changes the memory limit.
func (b *Budget) SetMemory(n int64) { b.memory = n }
