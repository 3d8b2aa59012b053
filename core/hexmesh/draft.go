package hexmesh

import (
	"context"
	"errors"
	"math"

	"loopcube/core/internal/nearest"
	"loopcube/core/mesh"
	"loopcube/core/primal"
	"loopcube/core/surfacemap"
)

// draft is the boundary of a mesh before its layers are added.
type draft struct {
	surface *surfacemap.Map
	quads   *surfacemap.QuadMesh
	share   float64 // of the quads that were expected to get a layer, which counts toward the cells
}

func newDraft(ctx context.Context, s *primal.Segmentation, cells int, share float64, progress func(float64)) (*draft, error) {
	surface, err := surfacemap.Build(ctx, s, surfacemap.Options{
		Quads:    cells,
		Count:    func(cubes, squares float64) float64 { return cubes + share*squares },
		Progress: progress,
	})
	// Untangling the cells mends a few flipped triangles too.
	if err != nil && !errors.Is(err, surfacemap.ErrFlipped) {
		return nil, err
	}
	if surface.Overlaps {
		return nil, ErrOverlap
	}
	return &draft{surface: surface, quads: surface.Quads(), share: share}, nil
}

// guessLayerShare guesses how much of the boundary will get a layer, from how much of the polycube's edges is blunt.
func guessLayerShare(s *primal.Segmentation) float64 {
	m, blunt, total := s.Mesh, 0.0, 0.0
	for h := range mesh.HalfEdge(3 * len(m.Triangles)) {
		if f, g := h.Face(), m.Twin(h).Face(); s.Label(f) != s.Label(g) {
			length := m.Points[m.From(h)].Dist(m.Points[m.To(h)])
			if total += length; m.Normal(f).Dot(m.Normal(g)) > math.Cos(eager().angle) {
				blunt += length
			}
		}
	}
	return min(1, 3*blunt/total)
}

// plan returns the layer over each quad, and how many quads have one.
func (d *draft) plan(r rule) (layers []int32, covered int) {
	skin := block{x: nearest.Flatten(d.quads.Points), quads: d.quads.Quads, labels: d.quads.Labels}
	layers = skin.planLayers(d.quads.Lattice, r)
	for _, layer := range layers {
		if layer != bare {
			covered++
		}
	}
	return layers, covered
}

// finish fills the draft, adds the layers of a rule, and optimizes.
func (d *draft) finish(ctx context.Context, r rule, progress func(float64)) (candidate, error) {
	layers, covered := d.plan(r)
	b := fill(d.quads)
	model := newModel(d.surface.Mesh, len(b.cells)+covered/2)
	model.inward(b.x)
	b.pillow(layers)
	o, err := newOptimizer(b, model)
	if err != nil {
		return candidate{}, err
	}
	o.improve(ctx, progress)
	if err := ctx.Err(); err != nil {
		return candidate{}, err
	}
	m := &Mesh{Points: model.outward(b.x), Cells: b.cells, Quads: b.quads}
	for _, q := range b.quads {
		m.PatchOf = append(m.PatchOf, d.surface.PatchOf[model.tree.Closest(b.centre(q[:])).Face])
	}
	inverted := m.measure(model)
	return candidate{m, inverted}, nil
}
