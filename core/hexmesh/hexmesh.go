// Package hexmesh fills a segmented surface with hexahedra.
package hexmesh

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"loopcube/core/internal/nearest"
	"loopcube/core/mesh"
	"loopcube/core/primal"
	"loopcube/core/surfacemap"
)

// DefaultCells is the resolution that Options.Cells defaults to.
const DefaultCells = 20_000

// MaxCells is the finest resolution.
const MaxCells = 5_000_000

// Options steers Build. The zero value is the default.
type Options struct {
	// Cells is about how many cells to make. Every edge of the polycube gets at least one.
	Cells int
	// Progress, if set, is called with a few words on the current stage, and a share that rises from 0 to 1.
	Progress func(stage string, done float64)
}

// Mesh is a conforming mesh of hexahedra, in the model's coordinates.
type Mesh struct {
	Points  []mesh.Vec
	Cells   [][8]int32 // corners in the order 000 100 110 010 001 101 111 011
	Quads   [][4]int32 // the boundary, counter-clockwise as seen from outside
	PatchOf []int32    // per quad, the patch of the segmentation nearest to its centre
	Quality Quality
}

// CellFaces returns the corners of a cell's six faces, counter-clockwise as seen from outside.
func CellFaces() [6][4]int {
	return [6][4]int{{0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}}
}

// ErrOverlap says that the polycube bounds no solid, so there is nothing to fill.
var ErrOverlap = errors.New("the polycube runs into itself, and no order of its faces was found that keeps the parts apart; " +
	"segment again with another seed, or edit the loops")

// InvertedError says that the best mesh found is unfit for a solver.
type InvertedError struct {
	Count  int
	Places []mesh.Vec // the centres of the inverted cells
}

func (e *InvertedError) Error() string {
	const shown = 3
	var places []string
	for _, p := range e.Places[:min(shown, len(e.Places))] {
		places = append(places, fmt.Sprintf("(%.6g, %.6g, %.6g)", p[0], p[1], p[2]))
	}
	if len(e.Places) > shown {
		places = append(places, "...")
	}
	return fmt.Sprintf("the hex mesh has inverted cells: %d, at %s; try another number of cells, or another segmentation",
		e.Count, strings.Join(places, ", "))
}

// Build meshes the solid inside a valid segmentation. The result depends on the arguments alone.
// If cells stay inverted, it returns the mesh together with an *InvertedError.
func Build(ctx context.Context, s *primal.Segmentation, o Options) (*Mesh, error) {
	if o.Cells < 0 || o.Cells > MaxCells {
		return nil, fmt.Errorf("cannot make %d cells: ask for 1 to %d", o.Cells, MaxCells)
	}
	if o.Progress == nil {
		o.Progress = func(string, float64) {}
	}
	share := layerShare(s)
	surface, err := surfacemap.Build(ctx, s, surfacemap.Options{
		Quads:    cmp.Or(o.Cells, DefaultCells),
		Count:    func(cubes, squares float64) float64 { return cubes + share*squares },
		Progress: func(done float64) { o.Progress("mapping the surface", 0.15*done) },
	})
	// Untangling the cells mends a few flipped triangles too.
	if err != nil && !errors.Is(err, surfacemap.ErrFlipped) {
		return nil, err
	}
	if surface.Overlaps {
		return nil, ErrOverlap
	}
	quads := surface.Quads()
	core := fill(quads, nearest.Flatten(quads.Points))
	d := newModel(surface.Mesh, len(core.cells)+int(share*float64(len(core.quads))/2))
	core.x = d.inward(unflatten(core.x))
	b := builder{model: d, patchOf: surface.PatchOf, progress: o.Progress, done: 0.15}
	var tried [][]int32
	for _, blunt := range [...]float64{50 * math.Pi / 180, 2 * math.Pi} {
		layers := core.planLayers(quads.Lattice, blunt)
		if b.good() || slices.ContainsFunc(tried, func(t []int32) bool { return slices.Equal(t, layers) }) {
			continue
		}
		tried = append(tried, layers)
		if err := b.try(ctx, core.clone(), layers); err != nil {
			return nil, err
		}
	}
	o.Progress("measuring", 1)
	if len(b.inverted) > 0 {
		return b.best, &InvertedError{Count: len(b.inverted), Places: b.inverted}
	}
	return b.best, nil
}

func unflatten(x nearest.Coordinates) []mesh.Vec {
	points := make([]mesh.Vec, len(x)/3)
	for i := range points {
		points[i] = mesh.Vec(x[3*i:])
	}
	return points
}

// layerShare guesses how much of the boundary will get a layer, from how much of the polycube's edges is blunt.
func layerShare(s *primal.Segmentation) float64 {
	m, blunt, total := s.Mesh, 0.0, 0.0
	for h := range mesh.HalfEdge(3 * len(m.Triangles)) {
		if f, g := h.Face(), m.Twin(h).Face(); s.Label(f) != s.Label(g) {
			length := m.Points[m.From(h)].Dist(m.Points[m.To(h)])
			if total += length; m.Normal(f).Dot(m.Normal(g)) > math.Cos(sharpAngle) {
				blunt += length
			}
		}
	}
	return min(1, 3*blunt/total)
}

// builder keeps the best of several meshes of one model.
type builder struct {
	model    *model
	patchOf  []int32
	progress func(string, float64)
	done     float64
	best     *Mesh
	inverted []mesh.Vec
}

func (b *builder) good() bool { return b.best != nil && b.best.Quality.MinJacobian > 0.15 }

func merit(q Quality) float64 {
	if q.Inverted > 0 {
		return -1000 - float64(q.Inverted)
	}
	return q.MinJacobian + 3*q.MeanJacobian - 0.1*q.Hausdorff
}

func (b *builder) try(ctx context.Context, k *block, layers []int32) error {
	k.pillow(layers)
	o, err := newOptimizer(k, b.model)
	if err != nil {
		return err
	}
	span := 0.85 * (1 - b.done)
	o.improve(ctx, func(done float64) { b.progress("shaping the cells", b.done+span*done) })
	if err := ctx.Err(); err != nil {
		return err
	}
	b.done += span
	m := &Mesh{Points: b.model.outward(k.x), Cells: k.cells, Quads: k.quads}
	for _, q := range k.quads {
		m.PatchOf = append(m.PatchOf, b.patchOf[b.model.tree.Closest(k.centre(q[:])).Face])
	}
	if inverted := m.measure(b.model); b.best == nil || merit(m.Quality) > merit(b.best.Quality) {
		b.best, b.inverted = m, inverted
	}
	return nil
}
