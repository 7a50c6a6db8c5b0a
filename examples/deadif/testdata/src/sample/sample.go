// Package sample has dead comparisons, each marked, beside live ones that look like them.
package sample

import "math"

func use(...any) {}

func branches(start, end int) {
	if start < -5 || start > 1000 || start+4 > end {
		return
	}
	use(end < 0, end < -1) // want `end < -1 is never true`
	if end <= start {      // want `end <= start is never true`
		use(start == 7) // in dead code
	}
}

func assignments(flag bool, n int8) {
	x := -3
	if flag {
		x = int(n) + 200
	}
	use(x == -3, x == 72, x == 327)
	use(x == 71, x > 327) // want `x == 71` `x > 327`
	small := x < 0 && n > 0
	if small && flag {
		use(n == 0) // in dead code
	}
}

func overflow(x int64, u uint64, b uint8) {
	use(x+1 < x, x-1 > x, u-1 > u, b+200 < b, b+200 == 0)
	if x < math.MaxInt64 {
		use(x+1 < x) // want `never true`
	}
	if b > 55 {
		use(b+200 >= b) // want `never true`
	}
}

func hugeConstants(x int64, u uint64) {
	use(u == math.MaxUint64, x == math.MinInt64)
	use(u < 0, x > math.MaxInt64) // want `u < 0` `x > math.MaxInt64`
	if x > 1<<50 && x < 1<<60 {
		use(x+1<<40+1<<40 < 1<<60) // there is room between the two
	}
	if u > 1<<63 && x < -1<<62 {
		use(u == 1<<63+1, u+1<<63 == 1)
		use(u-1 < 1<<63, x+5 > -1<<61) // want `u - 1` `x \+ 5`
	}
}

func conversions(x int32, u uint32) {
	use(int32(u) < 0, uint64(x) > math.MaxUint32)
	use(int64(u) < 0) // want `never true`
	if x > 300 {
		use(uint8(x) < 10, uint32(x) < 10) // want `uint32\(x\) < 10`
	}
}

func operators(x int32, u uint16) {
	use(x%8 < 0, x&7 == 7, x>>3 < 0, x/2 > x, x&-8 < 0, x/-1 < 0)
	use(x%8 > 7, x&7 < 0, u>>1 > u, min(x, 3) > 3, max(x, 3) < x) // want `x % 8` `x & 7` `u >> 1` `min` `max`
}

func wrapAround(lo, hi int, a, b uint8) {
	if 0 <= lo && lo < hi {
		use((lo+hi)/2 < lo, lo+(hi-lo)/2 < lo) // want `lo \+ \(hi - lo\) / 2 < lo`
	}
	use(a+b < a, int(a)+int(b) > 510, a*2 == 1) // want `> 510` `a \* 2 == 1`
}

func masks(flags uint32, b byte, n uint) {
	use(flags&0xf0 == 0x10, flags&0xf0 == 0x08) // want `== 0x08`
	use(flags|1 == 0, flags&^3 > flags)         // want `flags \| 1` `flags &\^ 3`
	use(uint16(b)<<8 != 0, b<<8 != 0)           // want `^b << 8`
	use(flags>>n > flags, flags%uint32(n) == 0) // want `flags >> n`
}

func lengths(s []byte, text string, i int) {
	use(len(s) < 0, cap(s) < len(s)) // want `len\(s\) < 0` `cap`
	use(s[i])
	use(i >= len(s), len(s) == 0) // want `i >= len` `len\(s\) == 0`
	use(len(s[:i+5]) > len(s))    // it may have the capacity
	rest := text[2:]
	use(len(rest) == 0, len(text) == 1)                     // want `len\(text\) == 1`
	use(len(append(s, 0)) < 1, len(make([]int, i)) != i)    // want `append` `make`
	use(len(text[i:]) == 0, len(text[i:]) > len(text), i+0) // want `> len\(text\)`
}

func loops(n int) {
	for i := 0; i < n; i++ {
		use(i == 5, i >= n) // want `i >= n`
	}
	first := 0
	for range n {
		use(first == 1)
		first = 1
	}
	for b := int8(0); ; b++ {
		use(b < 0)
	}
}

func twoEntries(n int) {
	x := 0
	if n > 0 {
		goto second
	}
first:
	use(x == 1)
second:
	x = 1
	goto first
}

func aliasing(p, q *int, m map[int]int, c chan int) {
	x := 0
	set := func() { x = 1 }
	*p = 0
	if *p == 0 && len(m) == 0 && len(c) == 0 {
		*q, m[0] = 1, 1
		set()
		use(*p == 1, len(m) == 1, len(c) == 1, x == 1)
	}
}

func recovered(s []int) (n int) {
	defer func() {
		recover()
		use(len(s) == 0, n == 0)
	}()
	n = s[0]
	return 1
}

func generic[T ~int8 | ~uint64, S ~[]T](x T, s S) {
	use(x < 0, x+1 < x, int(x) > 300, s[x], len(s[x:]) == 0)
}

const debug = false

func otherBuild(x int) {
	level := 0
	if debug {
		level = 1
	}
	use(level == 1)
}
