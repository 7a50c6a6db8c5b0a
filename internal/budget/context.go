package budget

import "context"

// DefaultMemory is the memory limit, in bytes, of a caller who sets none.
const DefaultMemory int64 = 4 << 30

// memoryKey finds the user's memory limit, which is all that a context carries.
type memoryKey struct{}

// WithMemory returns a context that allows n bytes, or what ctx does if that is less.
func WithMemory(ctx context.Context, n int64) context.Context {
	if ctx == nil {
		ctx = context.Background()
	}
	return context.WithValue(ctx, memoryKey{}, Within(ctx, n))
}

// MemoryOf returns the memory limit of ctx, or [DefaultMemory] if it has none.
func MemoryOf(ctx context.Context) int64 {
	if limit, ok := limitOf(ctx); ok {
		return limit
	}
	return DefaultMemory
}

// Within returns n, or the memory limit of ctx if it has one that is smaller.
func Within(ctx context.Context, n int64) int64 {
	if limit, ok := limitOf(ctx); ok {
		return min(n, limit)
	}
	return n
}

func limitOf(ctx context.Context) (limit int64, ok bool) {
	if ctx != nil {
		limit, ok = ctx.Value(memoryKey{}).(int64)
	}
	return limit, ok
}
