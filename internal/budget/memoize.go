package budget

// Memoize returns f with a memory of its results, for a walk over a DAG of any depth: f
// recurs through the result. Each new argument costs a step and so many bytes, which
// the caller releases.
func Memoize[K comparable, V any](b *Budget, entryBytes int64, f func(K) V) func(K) V {
	known := map[K]V{}
	var visit func(K) V
	visit = func(key K) V {
		if value, ok := known[key]; ok {
			return value
		}
		if !b.Enter() {
			return OnNewStack(b, func() V { return visit(key) })
		}
		defer b.Leave()
		value := f(key)
		b.Alloc(entryBytes)
		known[key] = value
		return value
	}
	return visit
}
