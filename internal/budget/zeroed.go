package budget

import (
	"reflect"
	"slices"
	"strings"
	"unsafe"
)

// maxUnwatched is the most bytes to clear between two looks at the budget.
const maxUnwatched = 1 << 18

// zeroed is make([]byte, n), cleared in pieces. The runtime would clear a
// gigabyte without a pause, or leave a page fault to the first use of each slot
// of a hash table. A strings.Builder is the one source of memory that it hands
// out as it is.
func zeroed(b *Budget, n int) []byte {
	var raw strings.Builder
	raw.Grow(n)
	raw.WriteByte(0)
	s := unsafe.Slice(unsafe.StringData(raw.String()), n)
	for piece := range slices.Chunk(s, maxUnwatched) {
		b.Poll()
		clear(piece)
	}
	return s
}

// pointerFree reports whether the collector need not scan values of type t.
func pointerFree(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Array:
		return pointerFree(t.Elem())
	case reflect.Struct:
		for i := range t.NumField() {
			if !pointerFree(t.Field(i).Type) {
				return false
			}
		}
		return true
	}
	return t.Kind() <= reflect.Complex128
}
