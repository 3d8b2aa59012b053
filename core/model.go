package core

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"loopcube/core/internal/remesh"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// searchTriangles is about the size of the mesh that a model of genus 0 is searched on.
const searchTriangles = 3000

// refineFactor is how much finer than that a coarse input is made, so that patches can be narrow.
const refineFactor = 4

// Model is a mesh prepared for segmentation. It is safe to use from several goroutines.
type Model struct {
	// Mesh is the input in its own coordinates, with long edges split. Loops run on this mesh.
	Mesh *mesh.Mesh
	// InputVertices is how many of its first vertices are the input's.
	InputVertices int
	// Frame holds the polycube's axes.
	Frame mesh.Frame

	aligned func() *mesh.Mesh // Mesh in the frame, at unit size
	surface func() *primal.Surface
	featureSet
	wishSet
}

// NewModel prepares a mesh whose normals point outward. With orient it uses BestFrame, and
// otherwise the mesh's own axes.
func NewModel(input *mesh.Mesh, orient bool) *Model {
	frame := mesh.Identity()
	if orient {
		frame = BestFrame(input)
	}
	return newModel(remesh.Refine(input, refineFactor*searchSize(input)), len(input.Points), frame)
}

// RestoreModel returns the model with the given fields, as saved or with another frame.
func RestoreModel(working *mesh.Mesh, inputVertices int, f mesh.Frame) (*Model, error) {
	if inputVertices < 4 || inputVertices > len(working.Points) {
		return nil, fmt.Errorf("a mesh of %d vertices cannot have %d from its input", len(working.Points), inputVertices)
	}
	if slack := f[0].Cross(f[1]).Dist(f[2]) + f[1].Cross(f[2]).Dist(f[0]) + math.Abs(f[0].Len()-1); !(slack < 1e-6) {
		return nil, errors.New("the frame is no rotation")
	}
	return newModel(working, inputVertices, f), nil
}

// WithFrame returns the model along other axes. Its wishes stay as they are, so a painted label then
// names one of the new axes.
func (m *Model) WithFrame(f mesh.Frame) (*Model, error) {
	other, err := RestoreModel(m.Mesh, m.InputVertices, f)
	if err != nil {
		return nil, err
	}
	other.featureSet, other.wishes = m.featureSet, m.wishes
	other.prepare()
	return other, nil
}

func newModel(working *mesh.Mesh, inputVertices int, f mesh.Frame) *Model {
	m := &Model{Mesh: working, InputVertices: inputVertices, Frame: f}
	m.aligned = sync.OnceValue(func() *mesh.Mesh { return remesh.Normalize(working, f) })
	m.prepare()
	return m
}

// prepare sets what is derived from the features.
func (m *Model) prepare() {
	m.findFeatures()
	m.canvas = m.newCanvas()
	m.surface = sync.OnceValue(func() *primal.Surface { return primal.NewPricedSurface(m.prices(m.curves())) })
}

// searchSize returns the number of triangles to search on: each handle needs some of its own.
func searchSize(m *mesh.Mesh) int { return searchTriangles + 200*m.Genus() }

// NewRouter returns a router for structures on the model's mesh, in its frame.
func (m *Model) NewRouter(alpha float64) *loops.Router {
	return loops.NewRouter(loops.NewWeights(m.aligned(), alpha))
}

// Result is a valid loop structure and its segmentation.
type Result struct {
	Model        *Model
	Loops        []*loops.Loop // on Model.Mesh
	Segmentation *primal.Segmentation
	// Generations and Evaluations count the search's rounds and the structures that it measured.
	Generations, Evaluations int
	// RunnersUp are the other polycubes that Segment found, best first. Drawing one takes no new search.
	RunnersUp []Candidate
	// Fault, if set, tells of an internal error that the search met and got past. Show it to the user.
	Fault error
}

// Primalize returns the segmentation of a valid loop structure.
func (m *Model) Primalize(ctx context.Context, ls []*loops.Loop) (*Result, error) {
	return m.primalize(ctx, ls, primal.Options{})
}

func (m *Model) primalize(ctx context.Context, ls []*loops.Loop, o primal.Options) (*Result, error) {
	s, err := loops.Build(m.Mesh, ls)
	if err != nil {
		return nil, err
	}
	if !s.Valid() {
		return nil, fmt.Errorf("the loops are not a valid structure yet: %v", s.Faults()[0])
	}
	o.Frame, o.InputVertices = m.Frame, m.InputVertices
	builder := primal.NewBuilder(m.surface())
	segmentation, err := builder.Primalize(ctx, s, o)
	if err != nil {
		return nil, err
	}
	return &Result{Model: m, Loops: builder.Loops(), Segmentation: segmentation}, nil
}

// MoveCorner returns r with one corner on another vertex of its region, and the paths redrawn.
// The other corners stay on the vertices of their regions that are nearest to where they were.
// A corner on a straight edge of the polycube moves only to a vertex on that edge's line.
func (m *Model) MoveCorner(ctx context.Context, r *Result, corner int, to mesh.Vertex) (*Result, error) {
	s, err := loops.Build(m.Mesh, r.Loops)
	if err != nil {
		return nil, err
	}
	if to < 0 || int(to) >= len(m.Mesh.Points) || int(s.RegionOf(to)) != corner {
		return nil, errors.New("a corner has to stay inside its region: move or replace a loop to take it further")
	}
	if len(r.Segmentation.Corners) != len(s.Regions) {
		return nil, errors.New("the segmentation is not that of these loops")
	}
	// Polishing may have taken the other corners off the mesh's vertices, or out of their regions.
	nearest, least := slices.Repeat([]mesh.Vertex{-1}, len(s.Regions)), slices.Repeat([]float64{math.Inf(1)}, len(s.Regions))
	for v, p := range m.Mesh.Points {
		i := s.RegionOf(mesh.Vertex(v))
		if d := p.Dist(r.Segmentation.Mesh.Points[r.Segmentation.Corners[i].Vertex]); d < least[i] {
			nearest[i], least[i] = mesh.Vertex(v), d
		}
	}
	nearest[corner] = to
	o := primal.Options{Hold: true, Hints: slices.DeleteFunc(nearest, func(v mesh.Vertex) bool { return v < 0 })}
	moved, err := m.primalize(ctx, r.Loops, o)
	if err != nil {
		return nil, err
	}
	moved.Generations, moved.Evaluations = r.Generations, r.Evaluations
	return moved, nil
}
