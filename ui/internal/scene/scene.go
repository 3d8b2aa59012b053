// Package scene turns the document into surfaces and strokes to draw, and tells what lies under
// the cursor. It calls neither OpenGL nor ImGui, so it can work in the background.
package scene

import (
	"cmp"
	"fmt"

	"loopcube/app/document"
	"loopcube/core"
	"loopcube/core/mesh"
	"loopcube/render"
	"loopcube/ui/internal/pick"
)

// Colouring is what the surface's colours mean.
type Colouring int

// The colourings.
const (
	ByLabel Colouring = iota
	ByFidelity
	ByRegion
	ByZoneX
	ByZoneY
	ByZoneZ
	Plain
)

// Subject is what the main pane shows.
type Subject int

// The subjects. One that has not been built yet is shown as Segmentation.
const (
	Segmentation Subject = iota
	Checkerboard
	QuadMesh
	HexMesh
	Axes // the way that each triangle faces
)

// Layers are the user's choices of what to see.
type Layers struct {
	Colouring Colouring
	Palette   Palette
	Edges     bool
	Sharp     bool // the sharp curves, and what is lost
	Loops     bool
	Paths     bool
	FlatPaths bool
	Corners   bool
	Polycube  bool
}

// Request is all that decides a scene.
type Request struct {
	State      *document.State
	Trouble    *document.Trouble
	Warning    *document.Finding // where the surface passes through itself
	Comparison *document.Comparison
	Products   document.Products
	Layers     Layers
	Subject    Subject
	Cut        Cut
	Cells      Cells
	Morph      float32    // how far the model is on its way to the polycube, 0 to 1
	Frame      mesh.Frame // axes on trial, in place of the model's; zero for none
	Evolving   bool       // the optimizer runs, so nothing is lost for good
	Editing    bool       // the user works on the loops, so they stand out
}

// Pane is the content of one view.
type Pane struct {
	Title          string
	Surface        *render.Surface
	Edges, Checker float32
	Paths, Ribbons *render.Strokes
	Dots, Marks    *render.Strokes
	Stripes, Glass *render.Surface
	Clip           render.Plane

	loops   [][]render.Stroke // per loop, even if the layer is hidden
	corners []mesh.Vec        // nil unless shown
	quads   []mesh.Vec        // of a hex mesh, four corners each, in the order of the tree's triangles
	tree    *pick.Tree
	find    func(pick.Hit, *Finding) // tells the patch, zone or face that is hit; may be nil
}

// Points yields those of the pane's surfaces, but for what lies far round the model.
func (p *Pane) Points(yield func(mesh.Vec) bool) {
	const modelRadius = 1.05
	for _, s := range []*render.Surface{p.Surface, p.Glass} {
		for i := 0; s != nil && i < len(s.Vertices); i++ {
			if at := double(s.Vertices[i].Position); at.Len() < modelRadius && !yield(at) {
				return
			}
		}
	}
}

// PatchFacts describes a patch.
type PatchFacts struct{ Share, Fidelity float64 }

// Scene is what the window shows. What it shows is not changed once built.
type Scene struct {
	Request
	Space   Space
	Main    *Pane // nil without a model
	Side    *Pane // the polycube or another labelling; may be nil
	Patches []PatchFacts
	Focus   mesh.Vec // a direction to look from at first; zero for any

	Curves  []core.Curve
	Ceiling float64 // of the fidelity along the axes, if they are the subject

	model    *shape     // of State.Model.Mesh; nil while a defect is shown
	straight *mesh.Mesh // that mesh in the shape that the axes apply to
	facet    struct {   // the last answer of Facet
		faces map[mesh.Face]bool
		decal *render.Surface
	}
}

// Builder makes scenes one after another, and reuses what they share.
type Builder struct {
	model, other, compared *shape
	wished                 wished
	shells                 []*shape
	solid                  *solid
	straightened           *core.Model
	straight               *mesh.Mesh // of that model
}

func reuse(cached **shape, m *mesh.Mesh, space Space) *shape {
	if s := *cached; s == nil || s.source != m || s.space != space {
		*cached = newShape(m, space)
	}
	return *cached
}

// Build makes the scene for a request.
func (b *Builder) Build(q Request) (*Scene, error) {
	s := &Scene{Request: q}
	if q.Trouble != nil && q.Trouble.Start == nil {
		s.showDefect(q.Trouble.Defect)
		return s, nil
	}
	if q.State == nil {
		return s, nil
	}
	b.wished.update(q.State.Model)
	s.Space, s.Curves = spaceOf(q.whole(), cmp.Or(q.Frame, q.State.Model.Frame)), b.wished.curves
	s.model = reuse(&b.model, q.State.Model.Mesh, s.Space)
	if m := q.State.Model; b.straightened != m {
		b.straightened, b.straight = m, m.Field.Straighten(m.Mesh)
	}
	s.straight = b.straight
	if q.Trouble != nil {
		return s, s.showFailedStart(q.Trouble.Start)
	}
	if seg := q.State.Segmentation; seg != nil {
		s.Patches = measurePatches(seg)
	}
	b.buildMain(s)
	switch c := q.Comparison; {
	case c != nil:
		s.Side = s.labelling(reuse(&b.compared, c.Mesh, s.Space), c.Labels)
		s.Side.Title = fmt.Sprintf("%s: fidelity %.4f, %d corners", c.Name, c.Fidelity, c.Corners)
	case q.Layers.Polycube && s.Subject == Checkerboard:
		s.Side = s.deformed(q.Products.Mapping.Map)
	case q.Layers.Polycube && s.Subject == Segmentation && q.State.Segmentation != nil:
		s.Side = s.polycube()
	}
	return s, nil
}

func (b *Builder) buildMain(s *Scene) {
	switch mapping, volume := s.Products.Mapping, cmp.Or(s.Products.Edited, s.Products.Volume); {
	case s.Subject == Axes:
		s.Main = s.byNearestAxis()
	case s.Morph > 0 && s.Subject <= Checkerboard && mapping != nil:
		s.Main = s.morphed(mapping.Map)
	case s.Subject == Checkerboard && mapping != nil:
		s.Main = s.checkerboard(reuse(&b.other, mapping.Map.Mesh, s.Space), mapping.Map, "Polycube map")
	case s.Subject == QuadMesh && mapping != nil:
		s.Main = s.quadMesh(mapping.Quads)
	case s.Subject == HexMesh && volume != nil:
		if b.solid == nil || b.solid.source != volume.Mesh || b.solid.space != s.Space {
			b.solid = newSolid(volume.Mesh, s.Space)
		}
		s.Main = s.hexMesh(b.solid, volume)
	default:
		s.Subject, s.Morph = Segmentation, 0
		b.buildModel(s)
		s.addWishes(s.Main, &b.wished)
		b.addShells(s)
	}
}
