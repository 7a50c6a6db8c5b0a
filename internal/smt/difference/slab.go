package difference

// A slab is room for many short lists. A small problem would otherwise spend its time
// in the allocator.
type slab[T any] []T

// orCut returns list, with some room from s if it has none yet.
func (s *slab[T]) orCut(list []T) []T {
	const short, lists = 2, 16 // most lists never have more items, nor most bounds checks more lists
	if cap(list) > 0 {
		return list
	}
	if len(*s) == 0 {
		*s = make([]T, short*lists)
	}
	list = (*s)[:0:short]
	*s = (*s)[short:]
	return list
}
