package core

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"loopcube/core/hexmesh"
	"loopcube/core/internal/chunks"
	"loopcube/core/internal/stop"
	"loopcube/core/mesh"
	"loopcube/core/part"
	"loopcube/core/primal"
)

// Body is one solid to be meshed.
type Body struct {
	// Name is that of its set of cells, if there are several bodies. The default is body1, body2 and so on.
	Name string
	// Shells are its outer surface, then its cavities. The normals of each point out of what it encloses.
	Shells []*part.Part
	// Segmentations are used as they are, for the shells of the same index. A shell is segmented if it has none,
	// or if a mirror or a box cuts it.
	Segmentations []*primal.Segmentation
	// Ignored has a point on each sharp curve that the mesh need not follow. The borders of named faces stay.
	Ignored []mesh.Vec
}

// HexInput is what Hex meshes.
type HexInput struct {
	Bodies []Body
	// Options steer the search for segmentations. Start from DefaultOptions.
	Options Options
	// Progress, if set, is called with a few words on the current stage, and the share of the work that is done.
	Progress func(stage string, done float64)
}

// Hex fills bodies, or the space around them, with hexahedra. Settings that do not suit the bodies are refused
// before the long work, as by HexFaces. The mesh's Flaws say how it is off. If cells stay inverted, Hex returns
// the mesh together with a *hexmesh.InvertedError.
// When ctx ends it returns soon, however large the mesh.
func Hex(ctx context.Context, in HexInput, s HexSettings) (*hexmesh.Mesh, error) {
	// Work that is left behind must not report any more.
	var reporting sync.Mutex
	report := in.Progress
	in.Progress = func(stage string, done float64) {
		reporting.Lock()
		defer reporting.Unlock()
		if report != nil && ctx.Err() == nil {
			report(stage, done)
		}
	}
	m, err := stop.Promptly(ctx, func() (*hexmesh.Mesh, error) { return meshSolids(ctx, in, s) })
	reporting.Lock()
	defer reporting.Unlock()
	return m, err
}

func meshSolids(ctx context.Context, in HexInput, s HexSettings) (*hexmesh.Mesh, error) {
	if err := in.Options.Validate(); err != nil {
		return nil, err
	}
	ctx = chunks.WithWorkers(ctx, in.Options.Workers)
	p, err := planHex(ctx, in.Bodies, s)
	if err != nil {
		return nil, err
	}
	var meshes []*hexmesh.Mesh
	var inverted hexmesh.InvertedError
	for i, solid := range p.solids {
		m, err := p.mesh(ctx, solid, in.Options, func(stage string, done float64) {
			in.Progress(stage, (float64(i)+done)/float64(len(p.solids)))
		})
		if own := new(hexmesh.InvertedError); m != nil && errors.As(err, &own) {
			inverted.Count, inverted.Places = inverted.Count+own.Count, append(inverted.Places, own.Places...)
		} else if err != nil {
			return nil, p.within(solid, err)
		}
		if p.Mirror == AutoMirror && solid.mirrors == nil {
			m.Flaws = append(m.Flaws, hexmesh.Flaw{What: "no plane of symmetry was found, so nothing is mirrored"})
		}
		m.Flaws = append(m.Flaws, solid.knifeEdges(m.Quality)...)
		meshes = append(meshes, m)
	}
	if inverted.Count > 0 {
		return p.join(meshes), &inverted
	}
	return p.join(meshes), nil
}

// HexFaces returns the names of the faces that the mesh of Hex would have, or the *SettingsError with which Hex
// would refuse. It does none of the long work.
func HexFaces(ctx context.Context, bodies []Body, s HexSettings) ([]string, error) {
	p, err := planHex(ctx, bodies, s)
	if err != nil {
		return nil, err
	}
	return p.faces, nil
}

// SettingsError says that settings are wrong, or do not suit the bodies: an unknown face, or wishes that conflict.
type SettingsError struct{ Cause error }

func (e *SettingsError) Error() string { return e.Cause.Error() }

// Unwrap returns the cause.
func (e *SettingsError) Unwrap() error { return e.Cause }

// buildShare is the part of a solid's work that comes before its finishing, if it has any.
const buildShare = 0.95

// mesh builds and finishes one solid.
func (p *hexPlan) mesh(ctx context.Context, s *hexSolid, search Options, progress func(string, float64)) (*hexmesh.Mesh, error) {
	given := make([]*primal.Segmentation, len(s.side))
	for i, shell := range s.side {
		given[i] = p.segmentations[shell.Mesh]
	}
	o, finishing := p.buildOptions(s), p.finishing(s)
	if o.Walls == nil && !o.Outside && s.mirrors == nil && p.Element.Nodes() == 8 {
		o.Progress = progress
		m, err := fit(ctx, s.side, given, search, o)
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
	m, err := fit(ctx, s.side, given, search, o)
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
func (p *hexPlan) within(s *hexSolid, err error) error {
	if len(p.solids) == 1 {
		return err
	}
	return fmt.Errorf("%s: %w", s.name, err)
}
