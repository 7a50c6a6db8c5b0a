package main

// Each string is the only shortest one. U+212A is the Kelvin sign.
func Example() {
	run(lookalikes)
	// Output:
	// ^(a|b)*$ and ^(a*b*)*$ match the same strings
	// ^a(ba)*b?$ matches "a", and ^(ab)+$ does not
	// ^(?i:k)$ matches "\u212a", and ^[Kk]$ does not
	// \bgo\b and (^|\W)go($|\W) match the same strings
}
