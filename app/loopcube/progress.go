package main

import (
	"fmt"
	"os"
	"sync"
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

// waitingLine is a progressLine for work that is mostly too quick to need one, and that may report rarely: it
// shows the latest text twice a second, with the time so far.
type waitingLine struct {
	mu     sync.Mutex
	text   string
	closed chan struct{}
	shown  sync.WaitGroup
}

func newWaitingLine(prefix string) *waitingLine {
	w := &waitingLine{closed: make(chan struct{})}
	w.shown.Go(func() {
		line, start, printed := newProgressLine(), time.Now(), ""
		defer line.close()
		for ticks := time.Tick(time.Second / 2); ; {
			select {
			case <-w.closed:
				return
			case <-ticks:
			}
			w.mu.Lock()
			text := w.text
			w.mu.Unlock()
			if text != "" && (line.terminal || text != printed) {
				line.update(fmt.Sprintf("%s%s (%.0f s)", prefix, text, time.Since(start).Seconds()))
				printed = text
			}
		}
	})
	return w
}

func (w *waitingLine) update(text string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.text = text
}

func (w *waitingLine) close() {
	close(w.closed)
	w.shown.Wait()
}
