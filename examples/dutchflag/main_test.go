package main

// The counter-example is the only one with a single element.
func Example() {
	main()
	// Output:
	// the invariant holds on entry    valid
	// every index is in range         valid
	// case red keeps the invariant    valid
	// case white keeps the invariant  valid
	// case blue keeps the invariant   valid
	// the array is sorted on exit     valid
	// case blue with mid++ keeps it   invalid
	//   for a = [blue], lo = 0, mid = 0, hi = 1
}
