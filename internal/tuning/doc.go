// Package tuning is the list of the heuristic constants, each with its reason. They
// choose between methods, or say how far to try one. None can change a verdict.
//
// Not here are the weights of steps (package budget), estimates of bytes and first
// sizes of tables (beside what they measure), and the limits that users can meet.
package tuning
