package core

import (
	"context"
	"fmt"

	"loopcube/core/internal/frame"
)

// FrameKind says what the axes of a polycube follow. The empty one is FrameFixed for Segment, and FrameAuto for Hex.
type FrameKind string

// The kinds of frame.
const (
	// FrameFixed keeps the same three axes everywhere.
	FrameFixed FrameKind = frame.Fixed
	// FrameFollow turns them with the part's bends, sweep and twist. Hex also turns them round an axis.
	FrameFollow FrameKind = frame.Following
	// FrameAuto follows only where that is clearly better.
	FrameAuto FrameKind = frame.Auto
)

func (k FrameKind) validate() error {
	if k != "" && k != FrameFixed && k != FrameFollow && k != FrameAuto {
		return fmt.Errorf("frame is %q: choose fixed, follow or auto", k)
	}
	return nil
}

// Field is a straightened copy of a surface, on which labels and fidelity are taken. The nil Field is the surface
// itself. Its methods are:
//
//	Straighten(m *mesh.Mesh) *mesh.Mesh // any mesh of the surface, in its straight shape
//	At(p mesh.Vec) mesh.Vec             // a point of the surface, on that shape
//	Axes(p mesh.Vec) mesh.Frame         // the field's axes at that point, in the model's coordinates
type Field = frame.Field

// WithField returns the model with labels that refer to a field of its surface. Its wishes stay as they are.
func (m *Model) WithField(f *Field) *Model { return m.with(m.priced.Along(m.Frame, f)) }

// Following returns the model in a kind of frame. Its Field is nil if fixed axes do as well.
func (m *Model) Following(ctx context.Context, kind FrameKind) (*Model, error) {
	if err := kind.validate(); err != nil {
		return nil, err
	}
	var f *Field
	var err error
	if need, follows := map[FrameKind]frame.Need{FrameFollow: frame.Always, FrameAuto: frame.Clear}[kind]; follows {
		f, err = frame.Follow(ctx, m.Mesh, m.Frame, need)
	}
	if err != nil || f == m.Field {
		return m, err
	}
	return m.WithField(f), nil
}
