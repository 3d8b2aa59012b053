package hexmesh

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"loopcube/core/hexmesh/internal/finitevolume"
	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/measure"
	"loopcube/core/hexmesh/internal/mirror"
	"loopcube/core/hexmesh/internal/order"
	"loopcube/core/hexmesh/internal/snap"
	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/hexmesh/internal/walls"
	"loopcube/core/internal/base/stop"
	"loopcube/core/internal/feature"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

// Finishing is what follows Build. Most programs leave it to core.Hex, which also prepares for it.
type Finishing struct {
	// Shells are the surfaces of the whole solid, the outer one first.
	Shells []*part.Part
	// Tolerance, AllCurves and Ignored are as in Options.
	Tolerance float64
	AllCurves bool
	Ignored   []mesh.Vec
	// Span, if set, is the diagonal of the bodies that the solid is the space round. Gaps are judged against
	// it, however small they are against the box.
	Span float64
	// Box names the faces of the box round those bodies.
	Box []string
	// Layers splits the sheet under each of these faces into so many wall layers, and at least one cell above.
	Layers             map[string]int
	FirstLayer, Growth float64
	Element            Element
	// Arc, if set, returns the middle of a curved cell's edge between two points, also inside the solid.
	Arc func(a, b mesh.Vec) mesh.Vec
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

// Finish returns a mesh from Build with its wall layers, curved cells and mirror images, measured anew. It also
// moves inner vertices of linear cells where that mends one of the FoamFlaws.
// Like Build, it returns a mesh with inverted cells together with an *InvertedError, and one
// that has lost its shape with a *ShapeError.
func (m *Mesh) Finish(ctx context.Context, f Finishing) (*Mesh, error) {
	if len(m.FaceOf) != len(m.Quads) || m.Nodes != nil || m.BodyOf != nil || len(f.Shells) == 0 {
		return nil, errors.New("only a linear mesh of one body, with faces and their surface, can be finished")
	}
	return stop.Promptly(ctx, func() (*Mesh, error) { return m.finish(ctx, f) })
}

func newFinisher(f Finishing, faces, approximated []string) *finisher {
	w := &finisher{Finishing: f, faces: slices.Clone(faces), approximated: f.withImages(approximated)}
	for _, m := range f.Mirrors {
		w.faces = appendNew(w.faces, m.Face)
	}
	for _, shell := range f.Shells {
		for _, face := range shell.Faces {
			w.faces = appendNew(w.faces, face.Name)
		}
	}
	w.whole = snap.NewModel(f.Shells, w.faces)
	if w.side = w.whole; f.Mirrors != nil {
		w.side = snap.NewModel(f.Side, w.faces)
	}
	return w
}

func (m *Mesh) finish(ctx context.Context, f Finishing) (*Mesh, error) {
	w := newFinisher(f, m.Faces, m.Approximated)
	straight, err := w.layer(ctx, m.volume())
	if err != nil {
		return nil, err
	}
	if w.Element.Nodes() <= 8 {
		if straight, err = w.narrowAtBox(ctx, straight); err != nil {
			return nil, err
		}
		straight = finitevolume.Mend(ctx, straight, func(face int32) bool { return w.Layers[w.faces[face]] > 0 })
	}
	return w.complete(ctx, straight)
}

// complete curves, reflects and measures a mesh that has its layers.
func (w *finisher) complete(ctx context.Context, straight *volume.Mesh) (*Mesh, error) {
	curved, err := w.curve(ctx, straight)
	if err != nil {
		return nil, err
	}
	if straight, err = w.reflect(straight); err != nil {
		return nil, err
	}
	if curved == nil {
		return w.measure(ctx, straight, straight)
	}
	if curved, err = w.reflect(curved); err != nil {
		return nil, err
	}
	return w.measure(ctx, straight, curved)
}

// withImages returns some faces, and those that the mirrors reflect them onto.
func (f Finishing) withImages(faces []string) []string {
	faces = slices.Clone(faces)
	for _, m := range f.Mirrors {
		for _, face := range faces {
			for _, image := range m.Images[face] {
				faces = appendNew(faces, image)
			}
		}
	}
	return slices.DeleteFunc(faces, func(face string) bool {
		return slices.ContainsFunc(f.Mirrors, func(m Mirror) bool { return m.Face == face })
	})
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
	faces        []string
	whole, side  *snap.Model
	approximated []string
	flaws        []Flaw
}

func (w *finisher) layer(ctx context.Context, m *volume.Mesh) (*volume.Mesh, error) {
	layers := make([]int, len(w.faces))
	for i, name := range w.faces {
		layers[i] = max(w.Layers[name], 0)
	}
	if slices.Max(layers) == 0 {
		return m, nil
	}
	if !(w.FirstLayer > 0 && w.Growth >= 1) {
		return nil, errors.New("wall layers need a first height above 0, and a growth of at least 1")
	}
	m, squeezed, err := walls.Split(ctx, m, w.side, layers, walls.Profile{First: w.FirstLayer, Growth: w.Growth})
	if squeezed != nil {
		what := fmt.Sprintf("the wall layers are thinner than asked at %d of the wall's vertices, for lack of room", len(squeezed)<<len(w.Mirrors))
		w.flaws = append(w.flaws, Flaw{what, squeezed})
	}
	return m, err
}

// narrowAtBox halves the sheet under each side of the box that has flat cells. A finite-volume solver lets a cell be
// far flatter inside than on the boundary, and the thin slabs of a body reach the box where its cells are widest.
func (w *finisher) narrowAtBox(ctx context.Context, m *volume.Mesh) (*volume.Mesh, error) {
	if w.Box == nil || len(w.Layers) > 0 { // layers are meant to be flat
		return m, nil
	}
	faulty, err := finitevolume.Check(ctx, m)
	if err != nil {
		return nil, err
	}
	under, err := m.Under()
	if err != nil {
		return nil, err
	}
	wide := make([]bool, len(w.faces))
	for q, face := range m.FaceOf {
		if _, flat := slices.BinarySearch(faulty[finitevolume.Flat], int32(under[q].Cell())); flat {
			wide[face] = slices.Contains(w.Box, w.faces[face]) && w.Layers[w.faces[face]] == 0
		}
	}
	if !slices.Contains(wide, true) {
		return m, nil
	}
	return walls.Halve(ctx, m, w.side, wide)
}

// curve returns no mesh for linear cells.
func (w *finisher) curve(ctx context.Context, m *volume.Mesh) (*volume.Mesh, error) {
	if w.Element.Nodes() <= 8 {
		return nil, nil
	}
	m, straightened, err := order.Raise(ctx, m, w.side.Skin(m), w.whole.Rounds(m), w.Element.Nodes(), w.Arc)
	if straightened != nil {
		what := fmt.Sprintf("%d of the cells curve less than the model, so that their Jacobian stays positive", len(straightened)<<len(w.Mirrors))
		w.flaws = append(w.flaws, Flaw{what, straightened})
	}
	return m, err
}

func (w *finisher) reflect(v *volume.Mesh) (_ *volume.Mesh, err error) {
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
		if v, err = mirror.Reflect(v, mirror.Plane{Axis: m.Axis, At: m.At, Face: index(m.Face)}, imageOf); err != nil {
			return nil, err
		}
	}
	return v, nil
}

// measure returns the finished mesh. Its distance and volume are those of its curved boundary, if it has one.
// The other measures are defined for straight cells.
func (w *finisher) measure(ctx context.Context, straight, v *volume.Mesh) (*Mesh, error) {
	var graphs []*feature.Graph
	for _, s := range w.Shells {
		graphs = append(graphs, feature.Find(s.Mesh, feature.Options{All: w.AllCurves}))
	}
	d, tolerance := geometry.New(without(graphs, w.Ignored)), cmp.Or(w.Tolerance, DefaultTolerance)/100
	limit := min(tolerance, measure.LargestGap) * cmp.Or(min(w.Span/d.Unit, 1), 1)
	of := func(v *volume.Mesh) *measure.Report {
		x := make(nearest.Coordinates, 0, 3*len(v.Points))
		for _, p := range v.Points {
			x.Append(d.Inward(p))
		}
		return measure.Of(ctx, measure.Mesh{X: x, Cells: v.Cells, Quads: v.Quads}, d, limit)
	}
	r := of(straight)
	if v != straight {
		boundary, err := order.Boundary(v)
		if err != nil {
			return nil, err
		}
		fit := of(boundary)
		r.Gap, r.Gaps, r.Volume = fit.Gap, fit.Gaps, fit.Volume
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	m := &Mesh{
		Points: v.Points, Cells: v.Cells, Quads: v.Quads, PatchOf: v.PatchOf, FaceOf: v.FaceOf, Faces: w.faces,
		Element: w.Element, Nodes: v.Nodes, Approximated: w.approximated,
	}
	err := m.judge(r, d, tolerance)
	if r.Gap > limit && r.Gap <= min(tolerance, measure.LargestGap) {
		what := fmt.Sprintf("the boundary is up to %.2g%% of the body's diagonal from it, more than %g%%", 100*r.Gap*d.Unit/w.Span, 100*limit*d.Unit/w.Span)
		m.Flaws = append(m.Flaws, Flaw{what, places(d, r.Gaps)})
	}
	if w.Span > 0 && r.Gap*d.Unit > measure.LargestGap*w.Span {
		m.Quality.Faithful = false
	}
	m.Flaws = append(m.Flaws, w.flaws...)
	return m, err
}
