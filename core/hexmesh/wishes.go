package hexmesh

import (
	"cmp"
	"math"
	"slices"

	"loopcube/core/hexmesh/internal/grid"
	"loopcube/core/hexmesh/internal/lattice"
	"loopcube/core/hexmesh/internal/measure"
	"loopcube/core/internal/nearest"
	"loopcube/core/mesh"
)

// The counts up to which cells are added for the fit, over the default count: in all, and in the lattice. That of
// a scan stays coarse, since it is better cut once its cells have settled.
const mostAdded, partLattice, scanLattice = 9, 5, 1.5

// wishes returns what is asked of the coarse mesh.
func (b *builder) wishes() lattice.Wishes {
	n, unit := b.divisions, float64(b.divisions)/b.model.Unit
	w := lattice.Wishes{
		Cells: b.Cells / (n * n * n), Size: b.Size * unit, FaceSize: b.perTriangle(b.FaceSizes, unit), Limit: 11 * MaxCells / 10 / (n * n * n),
		Tolerance: b.tolerance / b.span, Span: b.span, Body: b.body, Around: (b.Around + n - 1) / n, Through: (b.Through + n - 1) / n,
	}
	for _, depth := range b.Walls {
		w.WallDepth = max(w.WallDepth, depth*unit)
	}
	if b.Cells == 0 && b.Size == 0 {
		w.Cells = max(int(DefaultCells*cmp.Or(b.Share, 1)), 1)
		if w.Most = b.most(partLattice); b.model.Shells[len(b.model.Shells)-1].Scan {
			w.Most = b.most(scanLattice)
		}
	}
	return w
}

// most returns how many cells the fit may take, or 0 if the count or the size is set.
func (b *builder) most(times float64) int {
	if b.Cells > 0 || b.Size > 0 {
		return 0
	}
	// Halving the tolerance takes cells that are smaller by the root of 2.
	finer := max(math.Pow(measure.LargestGap*b.span/b.tolerance, 1.5), 1)
	return int(min(times*DefaultCells*cmp.Or(b.Share, 1)*finer, MaxCells/5))
}

// findBody sets body and span. The box round a body is many times its size, so the tolerance refers to the body.
func (b *builder) findBody() {
	var points []mesh.Vec
	for t, name := range b.nameOf {
		if b.Outside {
			inCavity := len(b.model.Shells) > 1 && int32(t) >= b.model.Shells[1].First.Triangle
			if b.body = append(b.body, inCavity || b.Far != nil && !slices.Contains(b.Far, b.names[name])); b.body[t] {
				points = append(points, nearest.Array(b.model.Points.At(int32(b.model.Triangles[t][0]))))
			}
		}
	}
	if lo, hi := mesh.Bounds(points); points == nil {
		b.body, b.span = nil, 1
	} else {
		b.span = lo.Dist(hi)
	}
}

// sheets returns, per region, the depth of the sheet that is wanted under it, and for a ring round a hole the first
// thickness of its grading. A wall's sheet takes the place of a ring.
func (b *builder) sheets(g *grid.Grid, rings []lattice.Ring) (depths, first []float64) {
	depths = g.Model.PerRegion(b.perTriangle(b.Walls, float64(b.divisions)/b.model.Unit))
	for t, ring := range rings {
		if region := g.Model.RegionOf(int32(t)); ring.Depth > 0 && depths[region] == 0 {
			if first == nil {
				first = make([]float64, len(depths))
			}
			depths[region], first[region] = ring.Depth, ring.First
		}
	}
	return depths, first
}
