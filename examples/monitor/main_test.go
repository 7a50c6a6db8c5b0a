package main

func Example() {
	main()
	// Output:
	// open: pending, read: pending, read: pending, close: ok
	// open: pending, seek: pending, read: pending
	// open: pending, close: ok, read: violation
	// close: violation
}
