// Package text writes the lines of a file format.
package text

import (
	"bufio"
	"fmt"
	"io"
)

// Writer buffers its output and remembers its first error, so that formats read straight down.
type Writer struct {
	out *bufio.Writer
	err error
}

// NewWriter returns a Writer. Flush must be called at the end.
func NewWriter(w io.Writer) *Writer { return &Writer{out: bufio.NewWriter(w)} }

// Printf writes like fmt.Printf. The verb %v gives a float64 its full precision.
func (w *Writer) Printf(format string, values ...any) {
	if w.err == nil {
		_, w.err = fmt.Fprintf(w.out, format, values...)
	}
}

// Failed reports whether a write has failed, so that a long loop can end.
func (w *Writer) Failed() bool { return w.err != nil }

// Flush empties the buffer, and returns the first error.
func (w *Writer) Flush() error {
	if w.err != nil {
		return w.err
	}
	return w.out.Flush()
}
