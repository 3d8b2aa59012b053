package hexmesh

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"loopcube/core/hexmesh/internal/mirror"
	"loopcube/core/hexmesh/internal/order"
	"loopcube/core/hexmesh/internal/snap"
	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/hexmesh/internal/walls"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

// Finishing is what follows Build. Most programs leave it to core.Hex, which also prepares for it.
type Finishing struct {
	// Shells are the surfaces of the whole solid, the outer one first.
	Shells []*part.Part
	// Tolerance is as in Options.
	Tolerance float64
	// Layers splits the sheet under each of these faces into so many wall layers, and at least one cell above.
	Layers             map[string]int
	FirstLayer, Growth float64
	Element            Element
	// Mirrors reflect the mesh, one after the other. Side is then the surfaces of what was meshed.
	Mirrors []Mirror
	Side    []*part.Part
}

// Mirror is a plane across an axis, in which one face of a mesh lies.
type Mirror struct {
	Axis mesh.Axis
	At   float64
	Face string
	// Images has, for each other face, those of the whole solid that it is reflected onto.
	Images map[string][]string
}

// Finish returns a mesh from Build with its wall layers, curved cells and mirror images, measured anew.
// Like Build, it returns a mesh with inverted cells together with an *InvertedError.
func (m *Mesh) Finish(ctx context.Context, f Finishing) (*Mesh, error) {
	if len(m.FaceOf) != len(m.Quads) || m.Nodes != nil || m.BodyOf != nil || len(f.Shells) == 0 {
		return nil, errors.New("only a linear mesh of one body, with faces and their surface, can be finished")
	}
	w := finisher{Finishing: f, Mesh: m.volume(), faces: slices.Clone(m.Faces)}
	for _, shell := range f.Shells {
		for _, face := range shell.Faces {
			w.faces = appendNew(w.faces, face.Name)
		}
	}
	w.whole = snap.NewModel(f.Shells, w.faces)
	if w.side = w.whole; f.Mirrors != nil {
		w.side = snap.NewModel(f.Side, w.faces)
	}
	for _, stage := range []func(context.Context) error{w.layer, w.curve, w.reflect} {
		if err := cmp.Or(stage(ctx), ctx.Err()); err != nil {
			return nil, err
		}
	}
	done := &Mesh{
		Points: w.Points, Cells: w.Cells, Quads: w.Quads, PatchOf: w.PatchOf, FaceOf: w.FaceOf, Faces: w.faces,
		Element: f.Element, Nodes: w.Nodes,
	}
	err := done.remeasure(ctx, f.Shells, f.Tolerance)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	done.Flaws = append(done.Flaws, w.flaws...)
	return done, err
}

func appendNew(names []string, name string) []string {
	if slices.Contains(names, name) {
		return names
	}
	return append(names, name)
}

// volume returns the mesh as the last stages take it. It shares all memory.
func (m *Mesh) volume() *volume.Mesh {
	return &volume.Mesh{Points: m.Points, Cells: m.Cells, Quads: m.Quads, PatchOf: m.PatchOf, FaceOf: m.FaceOf, Nodes: m.Nodes}
}

type finisher struct {
	Finishing
	*volume.Mesh
	faces       []string
	whole, side *snap.Model
	flaws       []Flaw
}

func (w *finisher) layer(ctx context.Context) (err error) {
	layers := make([]int, len(w.faces))
	for i, name := range w.faces {
		layers[i] = max(w.Layers[name], 0)
	}
	if slices.Max(layers) == 0 {
		return nil
	}
	if !(w.FirstLayer > 0 && w.Growth >= 1) {
		return errors.New("wall layers need a first height above 0, and a growth of at least 1")
	}
	var squeezed []mesh.Vec
	w.Mesh, squeezed, err = walls.Split(ctx, w.Mesh, w.side, layers, walls.Profile{First: w.FirstLayer, Growth: w.Growth})
	if squeezed != nil {
		what := fmt.Sprintf("the wall layers are thinner than asked at %d of the wall's vertices, for lack of room", len(squeezed)<<len(w.Mirrors))
		w.flaws = append(w.flaws, Flaw{what, squeezed})
	}
	return err
}

func (w *finisher) curve(ctx context.Context) (err error) {
	if w.Element.Nodes() <= 8 {
		return nil
	}
	var straightened []mesh.Vec
	w.Mesh, straightened, err = order.Raise(ctx, w.Mesh, w.side.Skin(w.Mesh), w.whole.Rounds(w.Mesh), w.Element.Nodes())
	if straightened != nil {
		what := fmt.Sprintf("%d of the cells curve less than the model, so that their Jacobian stays positive", len(straightened)<<len(w.Mirrors))
		w.flaws = append(w.flaws, Flaw{what, straightened})
	}
	return err
}

func (w *finisher) reflect(context.Context) (err error) {
	if w.Mirrors == nil {
		return nil
	}
	index := func(name string) int32 { return int32(slices.Index(w.faces, name)) }
	for _, m := range w.Mirrors {
		imageOf := func(face int32, centre mesh.Vec) int32 {
			images := m.Images[w.faces[face]]
			if len(images) == 0 { // it lies in another mirror
				return face
			}
			return index(slices.MinFunc(images, func(a, b string) int {
				return cmp.Compare(w.whole.Distance(index(a), centre), w.whole.Distance(index(b), centre))
			}))
		}
		if w.Mesh, err = mirror.Reflect(w.Mesh, mirror.Plane{Axis: m.Axis, At: m.At, Face: index(m.Face)}, imageOf); err != nil {
			return err
		}
	}
	return nil
}
