package measure

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/internal/base/chunks"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

const (
	promising = 0.6  // of the largest gap so far, from which a sample may lie on the slope of a larger one
	climbed   = 60   // the most samples from which a peak is sought
	noGap     = 1e-7 // in diagonals
)

// Gaps returns those of a Report alone. It needs no cells.
func Gaps(ctx context.Context, h Mesh, m *geometry.Model, tolerance float64) []Spot {
	var r Report
	outer := h.Surface()
	r.gaps(ctx, outer, nearest.NewTree(outer, nil), m, tolerance)
	return r.Gaps
}

// gaps finds the Hausdorff distance, and the places where it is over the tolerance.
func (r *Report) gaps(ctx context.Context, outer nearest.Surface, tree *nearest.Tree, m *geometry.Model, tolerance float64) {
	quad := math.Sqrt(m.Area / float64(len(outer.Triangles)/4))
	searches := [2]gapSearch{{from: outer, to: m.Tree, spacing: math.Inf(1), tolerance: tolerance}, {from: m.Surface, to: tree, spacing: quad, tolerance: tolerance}}
	var over [2][]Spot
	chunks.Each(ctx, len(searches), 1, func(i, _ int) { over[i] = searches[i].run(ctx) })
	for i, s := range searches {
		r.Gap, r.Gaps = max(r.Gap, s.largest), append(r.Gaps, over[i]...)
	}
	largestFirst(r.Gaps)
}

// gapSearch finds the largest distance from one surface to another. It samples each triangle, and then climbs
// from the furthest samples.
type gapSearch struct {
	from               nearest.Surface
	to                 *nearest.Tree
	spacing, tolerance float64
	largest            float64
	hint               mesh.Face
}

// peak is a point of a triangle, by the weights of its second and third corner, and its gap.
type peak struct {
	triangle  mesh.Face
	u, v, gap float64
}

func (s *gapSearch) point(p peak) r3.Vec {
	t, x := &s.from.Triangles[p.triangle], s.from.Points
	a := x.At(int32(t[0]))
	return r3.Add(a, r3.Add(r3.Scale(p.u, r3.Sub(x.At(int32(t[1])), a)), r3.Scale(p.v, r3.Sub(x.At(int32(t[2])), a))))
}

func (s *gapSearch) run(ctx context.Context) (over []Spot) {
	const chunk, stride = 2048, 61 // triangles
	owner := make([]mesh.Face, s.from.Points.Len())
	for f, t := range slices.Backward(s.from.Triangles) {
		owner[t[0]], owner[t[1]], owner[t[2]] = mesh.Face(f), mesh.Face(f), mesh.Face(f)
	}
	// A few triangles from all over tell every chunk which gaps are too small to matter.
	for f := 0; f < len(s.from.Triangles) && ctx.Err() == nil; f += stride {
		s.sample(mesh.Face(f), owner)
	}
	peaks := chunks.Collect(ctx, len(s.from.Triangles), chunk, func(from, to int) (peaks []peak) {
		own := *s
		for f := from; f < to; f++ {
			if p := own.sample(mesh.Face(f), owner); p.gap > 0 {
				peaks = append(peaks, p)
			}
		}
		return peaks
	})
	slices.SortFunc(peaks, func(a, b peak) int { return cmp.Compare(b.gap, a.gap) })
	for i, p := range peaks {
		if i < climbed && p.gap > promising*s.largest {
			p = s.climb(p)
		}
		if s.largest = max(s.largest, p.gap); p.gap > s.tolerance {
			over = append(over, Spot{s.point(p), p.gap})
		}
	}
	return over
}

// sample returns the furthest sample of a triangle, without a gap if none is promising. Each vertex counts for its owner.
func (s *gapSearch) sample(f mesh.Face, owner []mesh.Face) (best peak) {
	try := func(u, v float64) {
		p, bound := peak{triangle: f, u: u, v: v}, max(min(promising*s.largest, s.tolerance), best.gap, noGap)
		if at := s.point(p); !s.to.Within(at, bound*bound, &s.hint) {
			p.gap = math.Sqrt(s.to.Closest(at).Square)
			best, s.largest = p, max(s.largest, p.gap)
		}
	}
	t, x := s.from.Triangles[f], s.from.Points
	corners := [4][2]float64{{0, 0}, {1, 0}, {0, 1}, {0, 0}}
	longest := 0.0
	for k, v := range t {
		from, to, w := corners[k], corners[k+1], t[(k+1)%3]
		if owner[v] == f {
			try(from[0], from[1])
		}
		length := nearest.Distance(x.At(int32(v)), x.At(int32(w)))
		longest = max(longest, length)
		// An edge that is far shorter than a quad has its ends for samples.
		if v > w || length < s.spacing/2 && !math.IsInf(s.spacing, 1) {
			continue
		}
		for i, n := 1.0, max(math.Ceil(2*length/s.spacing), 2); i < n; i++ {
			try(from[0]+(to[0]-from[0])*i/n, from[1]+(to[1]-from[1])*i/n)
		}
	}
	a := x.At(int32(t[0]))
	if height := nearest.Distance(r3.Cross(r3.Sub(x.At(int32(t[1])), a), r3.Sub(x.At(int32(t[2])), a)), r3.Vec{}) / longest; height > s.spacing {
		for i, n := 1.0, math.Ceil(2*longest/s.spacing)+1; i < n; i++ {
			for j := 1.0; i+j < n; j++ {
				try(i/n, j/n)
			}
		}
	}
	return best
}

// climb goes uphill within a triangle, by ever shorter steps.
func (s *gapSearch) climb(p peak) peak {
	for step, moves := 0.25, 0; step > 0.01 && moves < 40; moves++ {
		moved := false
		for _, d := range [6][2]float64{{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, -1}, {-1, 1}} {
			q := peak{triangle: p.triangle, u: p.u + step*d[0], v: p.v + step*d[1]}
			if min(q.u, q.v, 1-q.u-q.v) < -1e-9 {
				continue
			}
			if q.gap = math.Sqrt(s.to.Closest(s.point(q)).Square); q.gap > p.gap {
				p, moved = q, true
			}
		}
		if !moved {
			step /= 2
		}
	}
	return p
}
