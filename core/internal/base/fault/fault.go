// Package fault turns a panic into an error, so that a bug in one piece of work does not cost the
// results of the others.
package fault

import (
	"fmt"
	"runtime"
	"strings"
)

// Catch runs work and returns its error. If work panics, the error says why and where. Whatever
// work was changing may then be half changed.
func Catch(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v, in %s", cause, origin())
		}
	}()
	return work()
}

// origin names the function and line that panicked, when called from the deferred function.
func origin() string {
	var callers [16]uintptr
	const own = 3 // Callers, origin and the deferred function
	frames := runtime.CallersFrames(callers[:runtime.Callers(own, callers[:])])
	for {
		frame, more := frames.Next()
		if !more || !strings.HasPrefix(frame.Function, "runtime.") {
			return fmt.Sprintf("%s:%d", frame.Function, frame.Line)
		}
	}
}
