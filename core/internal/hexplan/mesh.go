package hexplan

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"loopcube/core/hexmesh"
	"loopcube/core/part"
	"loopcube/core/primal"
)

// Fitter meshes the solid inside the first shell and outside the others. It segments those that have no given
// segmentation. Like hexmesh.Build, it may return a mesh together with the error that makes it unfit.
type Fitter func(ctx context.Context, shells []*part.Part, given []*primal.Segmentation, o hexmesh.Options) (*hexmesh.Mesh, error)

// Mesh returns the meshes of all solids as one. If that is unfit for a solver, it comes with a *hexmesh.InvertedError
// or a *hexmesh.ShapeError.
func (p *Plan) Mesh(ctx context.Context, fit Fitter, progress func(stage string, done float64)) (*hexmesh.Mesh, error) {
	var meshes []*hexmesh.Mesh
	var inverted hexmesh.InvertedError
	var misshapen error
	for i, s := range p.solids {
		m, err := p.mesh(ctx, s, fit, func(stage string, done float64) {
			progress(stage, (float64(i)+done)/float64(len(p.solids)))
		})
		switch own := new(hexmesh.InvertedError); {
		case m != nil && errors.As(err, &own):
			inverted.Count, inverted.Places = inverted.Count+own.Count, append(inverted.Places, own.Places...)
		case m != nil && errors.As(err, new(*hexmesh.ShapeError)):
			misshapen = cmp.Or(misshapen, p.within(s, err))
		case err != nil:
			return nil, p.within(s, err)
		}
		if p.Mirror == Auto && s.mirrors == nil {
			m.Flaws = append(m.Flaws, hexmesh.Flaw{What: "no plane of symmetry was found, so nothing is mirrored"})
		}
		m.Flaws = append(m.Flaws, s.knifeEdges(m.Quality)...)
		meshes = append(meshes, m)
	}
	if inverted.Count > 0 {
		return p.join(meshes), &inverted
	}
	return p.join(meshes), misshapen
}

// buildShare is the part of a solid's work that comes before its finishing, if it has any.
const buildShare = 0.95

// mesh builds and finishes one solid.
func (p *Plan) mesh(ctx context.Context, s *solid, fit Fitter, progress func(string, float64)) (*hexmesh.Mesh, error) {
	given := make([]*primal.Segmentation, len(s.side))
	for i, shell := range s.side {
		given[i] = p.segmentations[shell.Mesh]
	}
	o, finishing := p.buildOptions(s), p.finishing(s)
	if o.Walls == nil && !o.Outside && s.mirrors == nil && p.Element.Nodes() == 8 {
		o.Progress = progress
		m, err := fit(ctx, s.side, given, o)
		if err != nil {
			return m, err
		}
		return m, m.MendFoamFlaws(ctx)
	}
	o.Progress = func(stage string, done float64) {
		if done < 1 {
			progress(stage, buildShare*done)
		}
	}
	m, err := fit(ctx, s.side, given, o)
	if m == nil {
		return nil, err
	}
	progress("finishing the cells", buildShare)
	if m, err = m.Finish(ctx, finishing); m != nil {
		progress("done", 1)
	}
	return m, err
}

// within says which of several solids an error is about.
func (p *Plan) within(s *solid, err error) error {
	if len(p.solids) == 1 {
		return err
	}
	return fmt.Errorf("%s: %w", s.name, err)
}
