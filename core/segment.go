// Package core turns a closed triangle mesh of any genus into a polycube segmentation:
// quadrilateral patches, labelled ±X, ±Y or ±Z, that match the faces of a solid made of boxes.
//
// Segment does the whole job. For more control, make a Model and step an Optimizer. Package meshio
// reads meshes, and package export writes results. Nothing here prints, or needs cgo.
//
// The method is DualCube: Snoep, Speckmann and Verbeek, "Robust Construction of Polycube
// Segmentations via Dual Loops", 2025.
package core

import (
	"context"
	"time"

	"loopcube/core/internal/base/chunks"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// drawingTime is how long after Options.TimeLimit the final paths are still polished. Most need less.
const drawingTime = 2 * time.Second

// Segment returns a valid polycube segmentation of a mesh. If ctx is cancelled once a start is
// found, it returns the best result so far, polished only briefly, together with
// the context's error.
func Segment(ctx context.Context, m *mesh.Mesh, o Options) (*Result, error) {
	model, err := NewModel(m, o.Orient).Following(ctx, o.Frame)
	if err != nil {
		return nil, err
	}
	r, err := model.Segment(ctx, nil, o)
	if err != nil {
		return r, err
	}
	return r.redrawn(chunks.WithWorkers(ctx, o.Workers)), ctx.Err()
}

// Segment is the package's Segment in the model's frame, starting from some loops as NewOptimizer does.
func (m *Model) Segment(ctx context.Context, from []*loops.Loop, o Options) (*Result, error) {
	return m.segment(ctx, from, o, false)
}

func (m *Model) segment(ctx context.Context, from []*loops.Loop, o Options, pathsOnly bool) (*Result, error) {
	began := time.Now()
	optimizer, first, err := m.newOptimizer(ctx, from, o)
	if first != nil && len(from) == 0 && ctx.Err() != nil {
		r, err := checked(func() (*Result, error) {
			return m.WithFeatures(o.preset().features(o)).segmentation(context.WithoutCancel(ctx), first, primal.Options{Hurry: ctx.Done()})
		})
		if err != nil {
			return nil, err
		}
		return r, ctx.Err()
	}
	if err != nil {
		return nil, err
	}
	limited, overdue := ctx, ctx
	if o.TimeLimit > 0 {
		var cancel, cancelOverdue context.CancelFunc
		limited, cancel = context.WithDeadline(ctx, began.Add(o.TimeLimit))
		defer cancel()
		overdue, cancelOverdue = context.WithDeadline(ctx, began.Add(o.TimeLimit).Add(drawingTime))
		defer cancelOverdue()
	}
	for generation := 0; ; generation++ {
		if o.Progress != nil {
			o.Progress(optimizer.Progress())
		}
		// Step fails only when it is cancelled or out of time.
		if generation == o.Generations || optimizer.Converged() || optimizer.Step(limited) != nil {
			break
		}
	}
	best := optimizer.Best()
	best.hurry, best.pathsOnly = overdue.Done(), pathsOnly
	result, err := best.Result(context.WithoutCancel(ctx))
	if err != nil {
		return nil, err
	}
	result.RunnersUp = optimizer.runnersUp()
	return result, ctx.Err()
}
