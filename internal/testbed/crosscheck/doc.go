// Package crosscheck has only tests. They use the library as a caller would, mix what
// other tests take one by one, and hold every answer against an independent one.
package crosscheck
