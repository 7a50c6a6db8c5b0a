package budget

import "sync/atomic"

// SpareCores counts the cores that a computation may use and is not using. Races
// within races all draw on one count, so together they keep to the caller's cap.
// Neither an answer nor a count of steps may depend on it. A nil pointer has none.
type SpareCores struct{ n atomic.Int32 }

// Set makes n cores spare.
func (c *SpareCores) Set(n int) { c.n.Store(int32(n)) }

// Take takes a core, and reports whether there was one.
func (c *SpareCores) Take() bool {
	for c != nil {
		n := c.n.Load()
		if n == 0 {
			break
		}
		if c.n.CompareAndSwap(n, n-1) {
			return true
		}
	}
	return false
}

// Return gives back a core that was taken.
func (c *SpareCores) Return() { c.n.Add(1) }
