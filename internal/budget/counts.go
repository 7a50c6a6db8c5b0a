package budget

// Counts says what the steps of a computation went into. Every layer adds to
// the counts of its budget.
type Counts struct {
	Automata      int64 // minimal automata built
	States        int64 // their states, in all
	LargestStates int64 // the states of the largest

	Terms       int64 // distinct quotient-free language terms
	Unfoldings  int64 // members of stars whose quotients were taken
	Pruned      int64 // terms dropped because another subsumes them
	CacheHits   int64 // tests of membership or subsumption that were looked up
	Derivatives int64 // terms made by the forward search
}

// Add adds the work of another computation to c.
func (c *Counts) Add(d Counts) {
	c.Automata += d.Automata
	c.States += d.States
	c.LargestStates = max(c.LargestStates, d.LargestStates)
	c.Terms += d.Terms
	c.Unfoldings += d.Unfoldings
	c.Pruned += d.Pruned
	c.CacheHits += d.CacheHits
	c.Derivatives += d.Derivatives
}
