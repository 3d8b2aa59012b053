package core

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"

	"loopcube/core/hexmesh"
	"loopcube/core/internal/base/chunks"
	"loopcube/core/internal/base/stop"
	"loopcube/core/internal/hexplan"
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
	// Options steer the search for segmentations. Start from DefaultOptions. Their TimeLimit bounds all of Hex, which
	// then returns its best mesh so far, marked Hurried; the first mesh of each body is always completed.
	Options Options
	// Progress, if set, is called with a few words on the current stage, and the share of the work that is done.
	Progress func(stage string, done float64)
	// Preview, if set, is called with rough meshes of the piece in hand, as for hexmesh.Options.
	Preview func(*hexmesh.Mesh)
	// Earlier may be what Hex gave for the same bodies, options and settings, but for their Edits. It saves the work
	// that both have in common, and does not change the result.
	Earlier *hexmesh.Mesh
}

// Hex fills bodies, or the space around them, with hexahedra. Settings that do not suit the bodies are refused
// before the long work, as by HexFaces. The mesh's Flaws say how it is off. If cells stay inverted, Hex returns
// the mesh together with a *hexmesh.InvertedError, and if it has lost the shape, with a *hexmesh.ShapeError.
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
	if preview := in.Preview; preview != nil {
		in.Preview = func(m *hexmesh.Mesh) {
			reporting.Lock()
			defer reporting.Unlock()
			if ctx.Err() == nil {
				preview(m)
			}
		}
	}
	m, err := stop.Promptly(ctx, func() (*hexmesh.Mesh, error) { return meshSolids(ctx, in, s) })
	reporting.Lock()
	defer reporting.Unlock()
	return m, err
}

// meshingShare is the part of a time limit after which no further try begins. The rest is for the one in hand, and for
// finishing the cells.
const meshingShare = 0.7

func meshSolids(ctx context.Context, in HexInput, s HexSettings) (*hexmesh.Mesh, error) {
	if err := in.Options.Validate(); err != nil {
		return nil, err
	}
	began := time.Now()
	ctx = chunks.WithWorkers(ctx, in.Options.Workers)
	p, err := planHex(ctx, in.Bodies, s)
	if err != nil {
		return nil, err
	}
	if limit := in.Options.TimeLimit; limit > 0 {
		p.Deadline = began.Add(time.Duration(meshingShare * float64(limit)))
	}
	if p.Preview = in.Preview; in.Earlier != nil {
		p.Earlier = in.Earlier.Origins
	}
	p.AllCurves, p.Frame = in.Options.Features == FeaturesOn, string(in.Options.Frame)
	return p.Mesh(ctx, func(ctx context.Context, job hexplan.Job) (*hexmesh.Mesh, error) {
		search := in.Options
		if deadline := job.Options.Deadline; !deadline.IsZero() {
			search.TimeLimit = max(time.Duration(searchShare*float64(time.Until(deadline))), time.Nanosecond)
		}
		return fit(ctx, job, search)
	}, in.Progress)
}

func planHex(ctx context.Context, bodies []Body, s HexSettings) (*hexplan.Plan, error) {
	var planned []hexplan.Body
	for _, b := range bodies {
		if s.Resegment {
			b.Segmentations = nil
		}
		planned = append(planned, hexplan.Body(b))
	}
	p, err := hexplan.New(ctx, planned, s.planned())
	if err != nil && ctx.Err() == nil && !errors.Is(err, hexplan.ErrNoSurface) {
		return nil, &SettingsError{err}
	}
	return p, cmp.Or(ctx.Err(), err)
}

// HexFaces returns the names of the faces that the mesh of Hex would have, or the *SettingsError with which Hex
// would refuse. It does none of the long work.
func HexFaces(ctx context.Context, bodies []Body, s HexSettings) ([]string, error) {
	p, err := planHex(ctx, bodies, s)
	if err != nil {
		return nil, err
	}
	return p.Faces(), nil
}

// SettingsError says that settings are wrong, or do not suit the bodies: an unknown face, or wishes that conflict.
type SettingsError struct{ Cause error }

func (e *SettingsError) Error() string { return e.Cause.Error() }

// Unwrap returns the cause.
func (e *SettingsError) Unwrap() error { return e.Cause }
