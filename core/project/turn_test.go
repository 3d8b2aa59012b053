package project

import (
	"path/filepath"
	"testing"

	"loopcube/core"
	"loopcube/core/internal/testkit/shapes"
)

func TestAFieldIsSavedWithItsSegmentation(t *testing.T) {
	p := &Project{Model: core.NewModel(shapes.Bent(0.15), false), Options: core.DefaultOptions()}
	if err := p.Follow(t.Context(), core.FrameFollow); err != nil {
		t.Fatal(err)
	}
	r, err := p.Model.Segment(t.Context(), nil, p.Options)
	if err != nil {
		t.Fatal(err)
	}
	p.Model, p.Loops, p.Segmentation = r.Model, r.Loops, r.Segmentation
	path := filepath.Join(t.TempDir(), "bent"+Extension)
	if err := Save(path, p); err != nil {
		t.Fatal(err)
	}
	if p, err = Load(path); err != nil {
		t.Fatal(err)
	}
	if s := p.Segmentation; s.CornerCount() != 8 || s.Fidelity() < 0.99 || s.Field != p.Model.Field || p.Options.Frame != core.FrameFollow {
		t.Errorf("%d corners, fidelity %v, frame %q", s.CornerCount(), s.Fidelity(), p.Options.Frame)
	}
	if err := p.Follow(t.Context(), core.FrameFixed); err != nil || p.Model.Field != nil || p.Segmentation != nil || len(p.Loops) == 0 {
		t.Errorf("fixed axes should keep only the loops: %v", err)
	}
}
