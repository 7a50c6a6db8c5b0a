package public

import (
	"errors"
	"fmt"
	"reflect"
)

// MachineError returns the error for an automata.Machine that cannot be explored, if any.
func MachineError(m interface{ Tracks() int }) error {
	if v := reflect.ValueOf(m); m == nil || v.Kind() == reflect.Pointer && v.IsNil() {
		return errors.New("the machine is nil")
	}
	if n := m.Tracks(); n < 0 || n > MaxTracks {
		return fmt.Errorf("the machine has %d tracks, which is outside 0 to %d", n, MaxTracks)
	}
	return nil
}
