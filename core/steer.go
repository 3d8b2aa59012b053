package core

import (
	"context"

	"loopcube/core/internal/steer"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// Complete adds to a partial structure until it is valid, and slides loops that are not pinned where
// that saves corners. It returns the indices of the loops that it could not keep as they were; the others
// are the same pointers. If it finds nothing within Options.StartBudget the error is a *StartError.
func (m *Model) Complete(ctx context.Context, partial []*loops.Loop, o Options) (ls []*loops.Loop, dropped []int, err error) {
	ls, dropped, err = steer.Complete(ctx, m.priced, partial, o.starting())
	return ls, dropped, m.startError(err)
}

// Hint is one step toward a valid structure: it adds the rings of one slice, moves one loop, or deletes one.
type Hint struct {
	Add    []*loops.Loop
	Remove *loops.Loop // may be nil
}

// Apply returns the loops after the step. A moved loop keeps its index.
func (h Hint) Apply(ls []*loops.Loop) []*loops.Loop { return steer.Hint(h).Apply(ls) }

// Hints returns few steps that, in their order, make some loops a valid structure; none if they are one.
// It aims at the simplest polycube that keeps the most of them, and fails like Complete.
func (m *Model) Hints(ctx context.Context, partial []*loops.Loop, o Options) (hints []Hint, err error) {
	steps, err := steer.Hints(ctx, m.priced, partial, o.starting())
	for _, h := range steps {
		hints = append(hints, Hint(h))
	}
	return hints, m.startError(err)
}

// Slicer places and moves loops where a user points. It holds scratch space, so each goroutine needs its
// own. A place is a point, in the model's coordinates, on a triangle of Model.Mesh.
type Slicer struct{ slicer *steer.Slicer }

// NewSlicer returns a slicer for structures on the model's mesh.
func (m *Model) NewSlicer() *Slicer { return &Slicer{steer.NewSlicer(m.priced)} }

// Route returns the loop of an axis through some edges: any loop while s is incomplete, and once it is valid
// only one that keeps it so. If there is none, the error is loops.ErrNoLoop.
func (c *Slicer) Route(s *loops.Structure, axis mesh.Axis, through []mesh.HalfEdge) (*loops.Loop, error) {
	return c.slicer.Route(s, axis, through)
}

// Slice returns the rings in which the plane across an axis cuts the model at a place. The plane shifts a
// little if that makes the crossings that s lacks. Rings that would cross a loop of their axis, or spoil a
// valid structure, bend to avoid that or are left out. If none is left, the error is loops.ErrNoLoop.
func (c *Slicer) Slice(s *loops.Structure, axis mesh.Axis, f mesh.Face, at mesh.Vec) ([]*loops.Loop, error) {
	return c.slicer.Slice(s, axis, f, at)
}

// Slide returns the loops of s, with loop i moved to pass a place. A valid structure stays valid wherever
// the loop can follow; beyond that it has faults. If the loop cannot pass there at all, the error is
// loops.ErrNoLoop.
func (c *Slicer) Slide(s *loops.Structure, i int, f mesh.Face, at mesh.Vec) ([]*loops.Loop, error) {
	return c.slicer.Slide(s, i, f, at)
}
