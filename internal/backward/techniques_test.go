package backward_test

import "github.com/selkie-solver/selkie/internal/lazy"

var techniques = []struct {
	name string
	lazy.Technique
}{
	{"Subsumption", lazy.Subsumption},
	{"LevelPruning", lazy.LevelPruning},
	{"Approximation", lazy.Approximation},
	{"ShortCircuit", lazy.ShortCircuit},
	{"Caching", lazy.Caching},
	{"Transitivity", lazy.Transitivity},
	{"Lengths", lazy.Lengths},
	{"Merging", lazy.Merging},
	{"Predecessors", lazy.Predecessors},
	{"Numbers", lazy.Numbers},
	{"Booleans", lazy.Booleans},
}
