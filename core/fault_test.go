package core

import (
	"context"
	"io"
	"math"
	"strings"
	"testing"

	"loopcube/core/internal/testkit/audit"
	"loopcube/core/internal/testkit/shapes"
)

// spoiled is a preset whose drawings go wrong.
type spoiled struct {
	preset
	spoil func(*Result) error
}

func (s spoiled) draw(ctx context.Context, c Candidate) (*Result, error) {
	r, err := s.preset.draw(ctx, c)
	if err != nil {
		return nil, err
	}
	return r, s.spoil(r)
}

func TestAFaultInDrawingStillGivesAValidResult(t *testing.T) {
	optimizer, err := NewModel(shapes.Ell(), false).NewOptimizer(t.Context(), nil, DefaultOptions())
	if err != nil {
		t.Fatal(err)
	}
	for want, spoil := range map[string]func(*Result) error{
		"":                     func(*Result) error { return nil },
		"EOF":                  func(*Result) error { return io.EOF },
		"out of range":         func(r *Result) error { r.Segmentation.PatchOf[math.MaxInt32] = 0; return nil },
		"invalid segmentation": func(r *Result) error { r.Segmentation.Patches[0].Label ^= 1; return nil },
	} {
		c := optimizer.Best()
		c.preset = spoiled{c.preset, spoil}
		r, err := c.Result(t.Context())
		if err == nil {
			err = audit.Check(r.Segmentation)
		}
		if err != nil {
			t.Fatalf("%q: %v", want, err)
		}
		if n := r.Segmentation.CornerCount(); n != 12 || (r.Fault == nil) != (want == "") || r.Fault != nil && !strings.Contains(r.Fault.Error(), want) {
			t.Errorf("%d corners and fault %v, want 12 and %q", n, r.Fault, want)
		}
	}
}
