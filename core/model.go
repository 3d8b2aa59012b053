package core

import (
	"errors"
	"fmt"
	"math"

	"loopcube/core/internal/orient"
	"loopcube/core/internal/priced"
	"loopcube/core/internal/remesh"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/part"
	"loopcube/core/primal"
)

// refineFactor is how much finer than the search mesh a coarse input is made, so that patches can be narrow.
const refineFactor = 4

// Model is a mesh prepared for segmentation. It is safe to use from several goroutines.
type Model struct {
	// Mesh is the input in its own coordinates, with long edges split. Loops run on this mesh.
	Mesh *mesh.Mesh
	// InputVertices is how many of its first vertices are the input's.
	InputVertices int
	// Frame holds the polycube's axes.
	Frame mesh.Frame
	// Field, if set, straightens the mesh before Frame applies.
	Field *Field

	priced *priced.Model
	wishes Wishes
}

// NewModel prepares a mesh whose normals point outward. With orient it uses BestFrame, and
// otherwise the mesh's own axes.
func NewModel(input *mesh.Mesh, orient bool) *Model {
	frame := mesh.Identity()
	if orient {
		frame = BestFrame(input)
	}
	return newModel(remesh.Refine(input, refineFactor*priced.SearchSize(input)), len(input.Points), frame)
}

// NewPartModel is NewModel for a surface with faces, along given axes. See WithFaces for their borders.
// Inside a flat face it also replaces the fans of slivers that CAD exports have, so a triangle of its Mesh lies in
// one face of the part, but not always in one triangle.
func NewPartModel(p *part.Part, frame mesh.Frame) (*Model, error) {
	working := remesh.RefineFaces(p.Mesh, p.FaceOf, refineFactor*priced.SearchSize(p.Mesh))
	m, err := RestoreModel(working, len(p.Mesh.Points), frame)
	if err != nil {
		return nil, err
	}
	return m.WithFaces(p), nil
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
	if _, err := RestoreModel(m.Mesh, m.InputVertices, f); err != nil {
		return nil, err
	}
	return m.with(m.priced.Along(f, m.Field)), nil
}

func newModel(working *mesh.Mesh, inputVertices int, f mesh.Frame) *Model {
	return (&Model{InputVertices: inputVertices}).with(priced.New(working, f))
}

// with returns the model with another mesh, frame or prices.
func (m *Model) with(p *priced.Model) *Model {
	other := *m
	other.Mesh, other.Frame, other.Field, other.priced = p.Mesh, p.Frame, p.Field, p
	return &other
}

// BestFrame returns the axes under which a mesh has the highest ceiling. It keeps the mesh's own
// axes unless others are clearly better, and of the 24 ways to name the axes takes the nearest.
func BestFrame(m *mesh.Mesh) mesh.Frame { return orient.Best(m) }

// NewRouter returns a router for structures on the model's mesh, in its frame.
func (m *Model) NewRouter(alpha float64) *loops.Router {
	return loops.NewRouter(loops.NewWeights(m.priced.Aligned(), alpha))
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

	agreed agreement
}
