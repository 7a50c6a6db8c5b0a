//go:build !linux

package host

// room returns how many more bytes the process may map, and how many it may hold in
// memory. Only Linux is asked.
func room() (addresses, pages int64) { return unlimited, unlimited }
