package budget

import (
	"fmt"
	"runtime"
	"runtime/debug"
)

const (
	// segment is the number of nested calls that one goroutine's stack takes.
	// Short stacks cannot overflow, and are quick to grow.
	segment = 1 << 9
	// segmentBytes is a generous estimate of such a stack.
	segmentBytes = segment << 11
)

// Enter counts one level of a recursion whose depth the input decides, and one
// step. It reports false when the stack is full. The pattern is
//
//	if !b.Enter() {
//		return budget.OnNewStack(b, func() T { return thisFunction(args) })
//	}
//	defer b.Leave()
func (b *Budget) Enter() bool {
	b.Step(1)
	if b.depth >= segment {
		return false
	}
	b.depth++
	return true
}

// Leave ends the level that Enter began.
func (b *Budget) Leave() { b.depth-- }

// OnNewStack calls f on a goroutine of its own and waits for it. A stop or a
// panic in f goes on in the caller.
func OnNewStack[T any](b *Budget, f func() T) (result T) {
	b.Alloc(segmentBytes)
	depth := b.depth
	b.depth = 0
	done := make(chan func())
	Go(func() { result = f() }, func(fault func()) { done <- fault })
	fault := <-done
	b.depth = depth
	b.Free(segmentBytes)
	if fault != nil {
		fault()
	}
	return result
}

// Go calls f and then done on a new goroutine. If f does not return, done gets a
// function that ends the goroutine which calls it in the same way.
func Go(f func(), done func(fault func())) {
	go func() {
		fault := runtime.Goexit
		defer func() {
			r := recover()
			if err, ok := r.(runtime.Error); ok {
				r = fmt.Errorf("%w\n\n%s", err, debug.Stack())
			}
			if r != nil {
				fault = func() { panic(r) }
			}
			done(fault)
		}()
		f()
		fault = nil
	}()
}
