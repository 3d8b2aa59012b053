// Package stop lets a caller leave work whose single steps are too long to wait for.
package stop

import (
	"context"
	"time"

	"loopcube/core/internal/base/fault"
)

// grace is how long work may take to end by itself, and to remove its files.
const grace = time.Second / 4

// Promptly returns what work returns, or the context's error soon after it ends. The work may then run on unheard,
// so it must change nothing that the caller goes on using.
func Promptly[T any](ctx context.Context, work func() (T, error)) (none T, err error) {
	var result T
	var failure error
	done := make(chan struct{})
	go func() {
		defer close(done)
		failure = fault.Catch(func() (err error) {
			result, err = work()
			return err
		})
	}()
	select {
	case <-done:
		if ctx.Err() == nil {
			return result, failure
		}
	case <-ctx.Done():
		select {
		case <-done:
		case <-time.After(grace):
		}
	}
	return none, ctx.Err()
}

// When returns a context that also ends once a channel is closed, for work that a result can do without. A nil
// channel never is. Call release when the work is over.
func When(ctx context.Context, closed <-chan struct{}) (_ context.Context, release func()) {
	ctx, cancel := context.WithCancel(ctx)
	select {
	case <-closed:
		cancel()
	default:
		go func() {
			select {
			case <-closed:
				cancel()
			case <-ctx.Done():
			}
		}()
	}
	return ctx, cancel
}
