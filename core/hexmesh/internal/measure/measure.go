// Package measure compares a hex mesh with its model. It trusts nothing that the mesher knows.
package measure

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/cell"
	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/internal/base/chunks"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

// The limits of a faithful mesh.
const (
	LeastJacobian = 0.2
	LeastTaper    = 0.1
	LargestGap    = 0.005 // of the diagonal
	VolumeError   = 0.01
	LeastSharp    = 0.98
)

// Mesh is a hex mesh in the model's scale.
type Mesh struct {
	X     nearest.Coordinates
	Cells [][8]int32
	Quads [][4]int32
}

// Spot is a place where a measure is off, and its value there.
type Spot struct {
	At    r3.Vec
	Value float64
}

// Report has the measures. Each list of spots has the worst first.
type Report struct {
	MinJacobian, MeanJacobian, Taper, Irregular float64
	Aspect, Jump                                float64 // the largest
	Poor                                        float64 // the share of poor cells
	Singular                                    int
	Gap                                         float64 // the Hausdorff distance
	Volume                                      float64 // over the model's
	Sharp                                       float64
	HasSharp                                    bool // the model has enough sharp edges for Sharp to count

	Inverted, Twisted, Skewed, Tapered []Spot // cells
	Overlapping                        []Spot // quads that cross others, or have left the model
	Inherited                          []Spot // quads that cross others since the model passes through itself there
	Gaps                               []Spot // over the tolerance
	Lost                               []Spot // stretches of sharp edges, by their length
}

// Faithful reports whether the mesh is valid, and within all limits.
func (r *Report) Faithful() bool {
	return len(r.Inverted)+len(r.Overlapping)+len(r.Inherited)+len(r.Skewed)+len(r.Tapered) == 0 && r.Gap <= LargestGap &&
		r.Volume >= 1-VolumeError && r.Volume <= 1+VolumeError && (!r.HasSharp || r.Sharp >= LeastSharp)
}

// Good reports whether the mesh is faithful, and has few poor cells.
func (r *Report) Good() bool { return r.Faithful() && r.Poor <= MostPoor }

// Beyond any of these limits, a mesh no longer has the shape of its model. A coarse mesh stays within them.
const (
	lostSharp  = 0.5  // the share of the sharp edges that is kept
	lostVolume = 0.25 // the share of the volume that is missing or added
)

// Shapeless reports whether the mesh has lost the shape of its model.
func (r *Report) Shapeless() bool {
	return r.HasSharp && r.Sharp < lostSharp && r.Gap > LargestGap || r.Volume < 1-lostVolume || r.Volume > 1+lostVolume
}

// Of measures a mesh. If ctx ends, the report is incomplete.
func Of(ctx context.Context, h Mesh, m *geometry.Model, tolerance float64) *Report {
	r := &Report{}
	chunks.All(ctx, func() { r.boundary(ctx, h, m, tolerance) }, func() { r.cells(ctx, h) }, func() { r.sharpEdges(ctx, h, m) }, func() { r.evenness(h) })
	return r
}

func (r *Report) boundary(ctx context.Context, h Mesh, m *geometry.Model, tolerance float64) {
	outer := h.Surface()
	for _, t := range outer.Triangles {
		r.Volume += r3.Dot(outer.Points.At(int32(t[0])), r3.Cross(outer.Points.At(int32(t[1])), outer.Points.At(int32(t[2])))) / 6 / m.Volume
	}
	tree := nearest.NewTree(outer, nil)
	chunks.All(ctx, func() { r.gaps(ctx, outer, tree, m, tolerance) }, func() { r.Overlapping, r.Inherited = overlaps(ctx, h, tree, m) })
}

// Surface returns the boundary, with quad q as the triangles 4q to 4q+3. Triangle 4q+k has the corners k and k+1 of
// the quad, and its centre.
func (h Mesh) Surface() (s nearest.Surface) {
	own := slices.Repeat([]mesh.Vertex{-1}, int(h.X.Len()))
	s.Triangles = make([][3]mesh.Vertex, 0, 4*len(h.Quads))
	for _, q := range h.Quads {
		for _, v := range q {
			if own[v] < 0 {
				own[v] = mesh.Vertex(s.Points.Append(h.X.At(v)))
			}
		}
		centre := mesh.Vertex(s.Points.Append(h.X.Centre(q[:])))
		for k, v := range q {
			s.Triangles = append(s.Triangles, [3]mesh.Vertex{own[v], own[q[(k+1)%4]], centre})
		}
	}
	return s
}

func (r *Report) cells(ctx context.Context, h Mesh) {
	r.MinJacobian, r.Taper = 1, 1
	var e cell.Edges
	for c := range h.Cells {
		if c%4096 == 0 && ctx.Err() != nil {
			return
		}
		e.Read(h.X, &h.Cells[c])
		scaled, taper := e.ScaledJacobian(), e.Taper()
		r.MinJacobian, r.MeanJacobian, r.Taper = min(r.MinJacobian, scaled), r.MeanJacobian+scaled, min(r.Taper, taper)
		switch {
		case !(scaled > 0):
			r.Inverted = append(r.Inverted, Spot{h.X.Centre(h.Cells[c][:]), scaled})
		case scaled < LeastJacobian:
			r.Skewed = append(r.Skewed, Spot{h.X.Centre(h.Cells[c][:]), scaled})
		case taper < LeastTaper:
			r.Tapered = append(r.Tapered, Spot{h.X.Centre(h.Cells[c][:]), taper})
		}
		if scaled > 0 && (scaled < 0.5 || e.Twisted()) && e.Soundness() <= 0 {
			r.Twisted = append(r.Twisted, Spot{h.X.Centre(h.Cells[c][:]), scaled})
		}
	}
	r.MeanJacobian /= float64(len(h.Cells))
	for _, list := range [3][]Spot{r.Inverted, r.Skewed, r.Tapered} {
		slices.SortStableFunc(list, func(a, b Spot) int { return cmp.Compare(a.Value, b.Value) })
	}
	r.Irregular, r.Singular = h.irregular(), h.singular()
}

// irregular returns the share of the cells' corners that are not in 8 cells, or on the boundary in 2 or 4.
func (h Mesh) irregular() float64 {
	valence, outer := make([]uint8, h.X.Len()), make([]bool, h.X.Len())
	for c := range h.Cells {
		for _, v := range h.Cells[c] {
			valence[v]++
		}
	}
	for _, q := range h.Quads {
		for _, v := range q {
			outer[v] = true
		}
	}
	irregular, used := 0, 0
	for v, n := range valence {
		if n > 0 && (outer[v] && n != 2 && n != 4 || !outer[v] && n != 8) {
			irregular++
		}
		used += int(min(n, 1))
	}
	return float64(irregular) / float64(used)
}

func largestFirst(spots []Spot) {
	slices.SortStableFunc(spots, func(a, b Spot) int { return cmp.Compare(b.Value, a.Value) })
}

// Apart returns at most some of the first spots, leaving out those that are close to an earlier one.
func Apart(spots []Spot, most int) (apart []Spot) {
	const near = 0.03 // of the diagonal
	for _, s := range spots {
		if len(apart) < most && !slices.ContainsFunc(apart, func(t Spot) bool { return nearest.Distance(s.At, t.At) < near }) {
			apart = append(apart, s)
		}
	}
	return apart
}
