package counting

// SeekCoresAtOnce has the first conflict end the first turn of plain search.
func (t *Theory) SeekCoresAtOnce() { t.firstTurn = 0 }

// Cores returns the number of cores that the sums have been rewritten by.
func (t *Theory) Cores() (n int) {
	for _, s := range t.byKey {
		for i := range s.sides {
			if r := s.sides[i].rewriting; r != nil {
				n += len(r.cores)
			}
		}
	}
	return n
}
