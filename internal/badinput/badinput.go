// Package badinput marks the errors that a user can mend, so that a command can exit with their own status.
package badinput

import (
	"errors"
	"fmt"
)

type marked struct{ error }

func (marked) BadInput() bool { return true }

// Mark returns err as bad input.
func Mark(err error) error { return marked{err} }

// Errorf is fmt.Errorf for bad input.
func Errorf(format string, args ...any) error { return marked{fmt.Errorf(format, args...)} }

// Is tells whether err is or wraps bad input. An error type with more to say can have a BadInput method of its own.
func Is(err error) bool {
	var input interface{ BadInput() bool }
	return errors.As(err, &input) && input.BadInput()
}
