package core

// A Relation holds between finite sets, one on each of its tracks. The rewrites
// do not look into it; a strategy knows how to make it an automaton. Its values
// must be comparable, and equal ones must be the same relation.
type Relation interface {
	// Reads reports whether the set on a track may matter.
	Reads(track int) bool
}

// Related returns "r holds of sets[i] on each track i". A set may be repeated, or
// be [NoVar], the empty set.
func (c *Builder) Related(r Relation, sets []Var) Formula {
	c.b.Step(len(sets))
	var args []Var
	onTrack := make([]Var, len(sets))
	c.table.reset()
	for track, v := range sets {
		if v == NoVar || !r.Reads(track) {
			onTrack[track] = NoVar
			continue
		}
		i, known := c.table.get(v)
		if !known {
			i = int32(len(args))
			args = append(args, v)
			c.table.set(v, i)
		}
		onTrack[track] = Param(int(i), SortSet)
	}
	return c.intern(&Shape{Op: Related, K: c.numberOf(r), Relation: r, OnTrack: onTrack}, args, nil)
}

// numberOf returns a number that tells r from every other relation.
func (c *Builder) numberOf(r Relation) int64 {
	k, known := c.relations[r]
	if !known {
		c.Keep(mapEntryBytes)
		k = int64(len(c.relations))
		if c.relations == nil {
			c.relations = map[Relation]int64{}
		}
		c.relations[r] = k
	}
	return k
}

// substituteRelated returns the atom s with values[i] for parameter i.
func (c *Builder) substituteRelated(s *Shape, values []Value) Formula {
	sets := make([]Var, len(s.OnTrack))
	for track, v := range s.OnTrack {
		sets[track] = NoVar
		if v != NoVar {
			sets[track] = values[v.Index()].Var
		}
	}
	return c.Related(s.Relation, sets)
}
