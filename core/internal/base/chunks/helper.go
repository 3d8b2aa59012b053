package chunks

import (
	"errors"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"loopcube/core/internal/base/fault"
)

// alert is how long a goroutine looks out for more work, or for the end of another's, before it lets its core
// sleep. Waking one takes about 80 µs, which is half a step of the smaller minimizations.
const alert = 300 * time.Microsecond

// lookOut reports whether something came about within that time.
func lookOut(happened func() bool) bool {
	for began := time.Now(); !happened(); runtime.Gosched() {
		if time.Since(began) > alert {
			return false
		}
	}
	return true
}

// Helpers that have just finished are counted in onLookout. Whoever takes one off that count owes an offer, or is
// a helper that gives up.
var (
	onLookout atomic.Int32
	offers    = make(chan func(), 64)
)

func takeOne() bool {
	for n := onLookout.Load(); n > 0; n = onLookout.Load() {
		if onLookout.CompareAndSwap(n, n-1) {
			return true
		}
	}
	return false
}

// help runs a task on another goroutine.
func help(task func()) {
	if takeOne() {
		offers <- task
		return
	}
	go func() {
		for task != nil {
			task()
			task = nil
			onLookout.Add(1)
			offered := lookOut(func() bool {
				select {
				case task = <-offers:
				default:
				}
				return task != nil
			})
			if !offered && !takeOne() {
				task = <-offers
			}
		}
	}()
}

// team runs work on the calling goroutine and on helpers, and returns their panics as an error. It does not wait
// for a helper that has not begun by the time the caller's own work ends; that one then does nothing.
func team(workers int, work func(worker int)) error {
	errs := make([]error, max(workers, 1))
	run := func(worker int) { errs[worker] = fault.Catch(func() error { work(worker); return nil }) }
	var open sync.RWMutex // each helper at work holds it for reading
	for worker := 1; worker < workers; worker++ {
		help(func() {
			if open.TryRLock() {
				defer open.RUnlock()
				run(worker)
			}
		})
	}
	if run(0); !lookOut(open.TryLock) {
		open.Lock()
	}
	return errors.Join(errs...)
}
