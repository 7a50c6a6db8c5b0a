package core

// A varTable maps variables, and NoVar, to numbers. It is emptied in constant time.
type varTable struct {
	entries []varEntry // by slot
	stamp   uint32     // of the entries that count
}

type varEntry struct {
	stamp uint32
	value int32
}

// slot returns a small number that stands for v without its sort. Two variables that
// differ only in that are never in one formula.
func (v Var) slot() int { return int(v>>sortBits) + 1 }

func (t *varTable) reset() {
	t.stamp++
	if t.stamp == 0 {
		clear(t.entries)
		t.stamp++
	}
}

func (t *varTable) get(v Var) (int32, bool) {
	if i := v.slot(); i < len(t.entries) && t.entries[i].stamp == t.stamp {
		return t.entries[i].value, true
	}
	return 0, false
}

func (t *varTable) has(v Var) bool {
	_, ok := t.get(v)
	return ok
}

func (t *varTable) set(v Var, value int32) {
	i := v.slot()
	if i >= len(t.entries) {
		const ahead = 128 // so that a small formula grows it once
		t.entries = append(t.entries, make([]varEntry, i+ahead-len(t.entries))...)
	}
	t.entries[i] = varEntry{t.stamp, value}
}
