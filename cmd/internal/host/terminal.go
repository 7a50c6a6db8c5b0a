package host

import (
	"os"
	"strconv"
)

// IsTerminal reports whether f looks like a terminal.
func IsTerminal(f *os.File) bool {
	info, err := f.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}

// Columns returns the present width of the terminal f. If it does not tell, that is
// $COLUMNS, or else 80.
func Columns(f *os.File) int {
	if n := askColumns(f); n > 0 {
		return n
	}
	if n, _ := strconv.Atoi(os.Getenv("COLUMNS")); n > 0 {
		return n
	}
	return 80
}
