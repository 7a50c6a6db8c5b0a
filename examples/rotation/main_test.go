package main

func Example() {
	main()
	// Output:
	// the rotation keeps the order
	// the rotation at "" swaps "" and "1"
}
