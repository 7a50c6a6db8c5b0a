package oracle

import "github.com/selkie-solver/selkie/ws1s"

// AssignmentOf returns the values in m, which may be nil.
func AssignmentOf(m *ws1s.Model) Assignment {
	a := Assignment{}
	for _, v := range m.Vars() {
		switch v := v.(type) {
		case *ws1s.BoolVar:
			if m.Bool(v) {
				a[v] = []int{0}
			}
		case *ws1s.NatVar:
			a[v] = []int{m.Nat(v)}
		case *ws1s.SetVar:
			a[v] = m.Set(v)
		}
	}
	return a
}
