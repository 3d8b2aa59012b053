package main

import (
	"fmt"
	"os"
	"time"

	"golang.org/x/term"
)

// progressLine rewrites one line on a terminal. Elsewhere it prints plain lines: the first, the
// last, and at most two a second between them.
type progressLine struct {
	terminal bool
	width    int       // of the line on the terminal
	printed  time.Time // when the last plain update was
	withheld string
}

func newProgressLine() *progressLine {
	return &progressLine{terminal: term.IsTerminal(int(os.Stderr.Fd()))}
}

func (l *progressLine) update(text string) {
	switch {
	case l.terminal:
		if columns, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil && columns > 1 {
			text = fmt.Sprintf("%.*s", columns-1, text) // a wrapped line cannot be rewritten
		}
		fmt.Fprintf(os.Stderr, "\r%-*s", l.width, text)
		l.width = len(text)
	case time.Since(l.printed) < time.Second/2:
		l.withheld = text
	default:
		note("%s", text)
		l.printed, l.withheld = time.Now(), ""
	}
}

// close leaves the latest text standing.
func (l *progressLine) close() {
	if l.width > 0 || l.withheld != "" {
		note("%s", l.withheld)
	}
}
