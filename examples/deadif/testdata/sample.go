package sample

func window(start, end, size uint) string {
	if end > size || start+4 > end {
		return "out of range"
	}
	if size < 4 {
		return "tiny buffer"
	}
	if start+4 == size {
		return "last word"
	}
	return "inside"
}

func backoff(attempt, limit uint64, urgent func() bool) int {
	if attempt < limit {
		if urgent() && limit == 0 {
			return 0
		}
		return 1
	} else if attempt+1 <= limit {
		return 2
	}
	return 3
}

func drain(pending, batch uint) uint {
	if pending < batch {
		return 0
	}
	pending -= batch
	if pending < batch {
		return 1
	}
	return 2
}
