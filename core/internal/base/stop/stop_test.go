package stop

import (
	"context"
	"errors"
	"io"
	"testing"
)

func TestPromptlyStopsForDeafWork(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	n, err := Promptly(ctx, func() (int, error) {
		cancel()
		<-t.Context().Done()
		return 1, nil
	})
	if n != 0 || !errors.Is(err, context.Canceled) {
		t.Errorf("got %d and the error %v", n, err)
	}
}

func TestPromptlyHandsOnAResultWithItsError(t *testing.T) {
	if n, err := Promptly(t.Context(), func() (int, error) { return 1, io.EOF }); n != 1 || !errors.Is(err, io.EOF) {
		t.Errorf("got %d and the error %v", n, err)
	}
}
