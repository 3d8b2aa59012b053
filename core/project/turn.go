package project

import (
	"context"

	"loopcube/core"
	"loopcube/core/mesh"
)

// Turn gives every shell other axes. Their loops stay, and their segmentations go.
func (p *Project) Turn(frame mesh.Frame) error {
	for _, shell := range p.Shells() {
		if shell.Segmentation = nil; shell.Model == nil {
			continue
		}
		field := shell.Model.Field
		if err := shell.restore(shell.Model.Mesh, shell.Model.InputVertices, frame, p.Options); err != nil {
			return err
		}
		shell.Model = shell.Model.WithField(field)
	}
	return nil
}

// Follow gives every shell that has a Model a kind of frame, and notes that in the Options. Where that changes a
// shell's field, its loops stay and its segmentation goes. A body with cavities keeps fixed axes, since its shells
// must share theirs.
func (p *Project) Follow(ctx context.Context, kind core.FrameKind) error {
	shells := p.Shells()
	models := make([]*core.Model, len(shells))
	for i, shell := range shells {
		if models[i] = shell.Model; shell.Model == nil || shell.Cavity || i+1 < len(shells) && shells[i+1].Cavity {
			continue
		}
		var err error
		if models[i], err = shell.Model.Following(ctx, kind); err != nil {
			return err
		}
	}
	for i, shell := range shells {
		if models[i] != shell.Model {
			shell.Model, shell.Segmentation = models[i], nil
		}
	}
	p.Options.Frame = kind
	return nil
}
