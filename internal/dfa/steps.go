package dfa

// batch is the most turns of a tight loop that are counted at once, after which the
// budget gets its chance to stop it.
const batch = 1 << 10

// maxStates bounds the automata that are built from a constant, which have up to
// three nodes for each state.
const maxStates = 1 << 29
