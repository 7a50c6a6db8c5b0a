package main

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"time"
)

// The size of the picture, and the edges of the plot in it.
const (
	width, height = 780, 440
	left, right   = 70.0, 590.0
	top, bottom   = 20.0, 385.0
)

// The colours can be told apart with any colour vision.
var colours = map[solver]string{
	auto: "#0072b2", oneCore: "#56b4e9", explicit: "#009e73", lazy: "#cc79a7", listing: "#0072b2", drawing: "#56b4e9",
	mona: "#d55e00", monaListing: "#d55e00", z3: "#d55e00", gaston: "#e69f00",
}

// cactus draws, for each solver, the time within which it decides any number of
// files, each file on its own.
func (r *results) cactus() []byte {
	const least = time.Millisecond
	total := max(len(r.where(wellFormed)), 1)
	x := func(files int) float64 { return left + (right-left)*float64(files)/float64(total) }
	y := func(d time.Duration) float64 {
		decades := func(d time.Duration) float64 { return math.Log10(float64(d) / float64(least)) }
		return bottom - (bottom-top)*decades(max(d, least))/decades(max(r.caps.time, 10*least))
	}

	var b bytes.Buffer
	text := func(x, y float64, anchor, s string) {
		fmt.Fprintf(&b, `<text x="%.1f" y="%.1f" text-anchor="%s">%s</text>`+"\n", x, y, anchor, s)
	}
	line := func(x1, y1, x2, y2 float64, colour string, thickness int) {
		fmt.Fprintf(&b, `<path d="M%.1f %.1fL%.1f %.1f" stroke="%s" stroke-width="%d"/>`+"\n", x1, y1, x2, y2, colour, thickness)
	}
	fmt.Fprintf(&b, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" font-family="sans-serif" font-size="13">`+"\n", width, height)
	fmt.Fprintf(&b, `<rect width="%d" height="%d" fill="white"/>`+"\n", width, height)
	for d := least; d <= r.caps.time; d *= 10 {
		line(left, y(d), right, y(d), "#ddd", 1)
		text(left-8, y(d)+4, "end", d.String())
	}
	for n := 0; n <= total; n += tickStep(total) {
		line(x(n), top, x(n), bottom, "#ddd", 1)
		text(x(n), bottom+18, "middle", fmt.Sprint(n))
	}
	text((left+right)/2, height-14, "middle", fmt.Sprintf("Files decided, of %d, within the time for each", total))

	for i, s := range slices.Concat(r.ours, r.peers()) {
		var times []time.Duration
		for _, f := range r.where(decidedBy(s)) {
			times = append(times, min(f.by[s].Time, r.caps.time))
		}
		slices.Sort(times)
		fmt.Fprintf(&b, `<polyline fill="none" stroke="%s" stroke-width="2" points="`, colours[s])
		for n, d := range times {
			fmt.Fprintf(&b, "%.1f,%.1f ", x(n+1), y(d))
		}
		b.WriteString("\"/>\n")
		row := top + 10 + 22*float64(i)
		line(right+15, row, right+35, row, colours[s], 3)
		text(right+42, row+4, "start", fmt.Sprintf("%s (%d)", s.title(), len(times)))
	}
	b.WriteString("</svg>\n")
	return b.Bytes()
}

// tickStep returns a round number that divides n into at most ten parts.
func tickStep(n int) int {
	for power := 1; ; power *= 10 {
		for _, step := range []int{power, 2 * power, 5 * power} {
			if n <= 10*step {
				return step
			}
		}
	}
}
