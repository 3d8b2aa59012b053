package padding

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/internal/geom/quads"
)

const (
	narrowAngle = 75 * math.Pi / 180  // of a quad's corner, below which a pillow must not halve it
	cuspAngle   = 325 * math.Pi / 180 // above which a corner is a cusp whose sides have crossed
)

// sector is the quads between two chains at a vertex, counter-clockwise from one side to the next.
type sector struct {
	from, to quads.Side
	quads    int
	angle    float64
}

// sectors returns those round a vertex.
func (w view) sectors(v int32) (found []sector) {
	for from := range w.Boundary.Spokes(v) {
		if _, on := w.CurveOf(from); !on {
			continue
		}
		s := sector{from: from, to: from}
		for on := false; !on; s.quads++ {
			s.to = w.Boundary.Turn(s.to)
			_, on = w.CurveOf(s.to)
		}
		p := w.X.At(v)
		a, b := r3.Sub(w.X.At(w.Boundary.To(s.from)), p), r3.Sub(w.X.At(w.Boundary.To(s.to)), p)
		normal := w.Model.Normals[w.AnchorNear(w.Region[from.Quad()], w.Quads[from.Quad()], nearest.Lerp(p, w.X.Centre(w.Quads[from.Quad()][:]), 0.5)).At]
		if s.angle = math.Atan2(r3.Dot(r3.Cross(a, b), normal), r3.Dot(a, b)); s.angle <= 0 {
			s.angle += 2 * math.Pi
		}
		if s.angle > cuspAngle && s.from != s.to {
			s.angle = 0
		}
		found = append(found, s)
	}
	return found
}

// need is a quad that a pillow must run through, along the curves of two sides.
type need struct {
	quad   int32
	curves [2]int32
	vertex int32
}

// needs returns the places where a quad or a cell spans too wide an angle, and the quads in narrow corners.
func (w view) needs() (needs []need, narrow map[int32]bool) {
	narrow = map[int32]bool{}
	for v, a := range w.Anchors {
		if a.Kind < geometry.OnCurve {
			continue
		}
		for _, s := range w.sectors(int32(v)) {
			first, _ := w.CurveOf(s.from)
			last, _ := w.CurveOf(s.to)
			each := s.angle / float64(s.quads)
			if e := w.wedgeAt(s.from); each > widestAngle {
				needs = append(needs, need{s.from.Quad(), [2]int32{first, last}, int32(v)})
			} else if e.cells > 1 && e.angle/float64(e.cells) > widestAngle && w.Region[s.from.Quad()] <= w.Region[w.Boundary.Twin(s.from).Quad()] {
				needs = append(needs, need{s.from.Quad(), [2]int32{first, first}, int32(v)})
			}
			if s.quads == 1 && each < narrowAngle {
				narrow[s.from.Quad()] = true
			}
		}
	}
	return needs, narrow
}

// pillowCurves adds pillows along curves until nothing needs one.
func pillowCurves(ctx context.Context, g *topology.Mesh) {
	const rounds = 8
	tried := map[[2]int32]bool{} // vertex and region
	for round := 0; round < rounds && len(g.Curve) > 0 && ctx.Err() == nil; round++ {
		w := view{g.Link()}
		needs, narrow := w.needs()
		key := func(n need) [2]int32 { return [2]int32{n.vertex, g.Region[n.quad]} }
		needs = slices.DeleteFunc(needs, func(n need) bool { return tried[key(n)] })
		if len(needs) == 0 {
			break
		}
		inside, taken, met := make([]bool, len(g.Cells)), make([]bool, g.X.Len()), make([]bool, len(g.Quads))
		for _, n := range needs {
			if met[n.quad] {
				continue
			}
			strip := w.strip(n, needs, narrow)
			var cells []int32
			for q := range strip {
				met[q], cells = true, append(cells, w.Owner(q))
			}
			cells = w.Enclose(cells)
			if w.OnSeam(cells) {
				tried[key(n)] = true
				continue
			}
			if slices.ContainsFunc(cells, func(c int32) bool { return slices.ContainsFunc(g.Cells[c][:], func(v int32) bool { return taken[v] }) }) {
				continue
			}
			for _, c := range cells {
				inside[c] = true
				for _, v := range g.Cells[c] {
					taken[v] = true
				}
			}
			for _, other := range needs {
				tried[key(other)] = tried[key(other)] || strip[other.quad]
			}
		}
		w.Pillow(inside)
	}
}

// strip returns the quads that the pillow for a need encloses: two rows along its curves, and along those of the
// needs that it meets.
func (w view) strip(first need, needs []need, narrow map[int32]bool) map[int32]bool {
	needy := map[int32][]need{}
	for _, n := range needs {
		needy[n.quad] = append(needy[n.quad], n)
	}
	along := map[int32]bool{}
	onCurve := func(v int32) bool {
		for s := range w.Boundary.Spokes(v) {
			if c, on := w.CurveOf(s); on && along[c] {
				return true
			}
		}
		return false
	}
	strip, row := map[int32]bool{first.quad: true}, []int32{first.quad}
	grow := func(q int32, wanted func(int32) bool) {
		for k := range quads.Side(4) {
			s := 4*quads.Side(q) + k
			next := w.Boundary.Twin(s).Quad()
			if _, on := w.CurveOf(s); !on && !strip[next] && (!narrow[next] || needy[next] != nil) && wanted(next) && !w.across(next, strip) {
				strip[next], row = true, append(row, next)
			}
		}
	}
	for i := 0; i < len(row); i++ {
		for _, n := range needy[row[i]] {
			along[n.curves[0]], along[n.curves[1]] = true, true
		}
		grow(row[i], func(q int32) bool { return slices.ContainsFunc(w.Quads[q][:], onCurve) && !w.atLooseEnd(q) })
	}
	near := map[int32]bool{}
	for _, q := range row {
		for _, v := range w.Quads[q] {
			near[v] = true
		}
	}
	for i := 0; i < len(row); i++ {
		grow(row[i], func(q int32) bool { return slices.ContainsFunc(w.Quads[q][:], func(v int32) bool { return near[v] }) })
	}
	return strip
}

// across reports whether a chain parts a quad from one of a strip: a pillow round both would miss that chain.
func (w view) across(q int32, strip map[int32]bool) bool {
	for k := range quads.Side(4) {
		s := 4*quads.Side(q) + k
		if _, on := w.CurveOf(s); on && strip[w.Boundary.Twin(s).Quad()] {
			return true
		}
	}
	return false
}

// atLooseEnd reports whether a chain fades out at a corner of a quad.
func (w view) atLooseEnd(q int32) bool {
	return slices.ContainsFunc(w.Quads[q][:], func(v int32) bool {
		chains := 0
		for s := range w.Boundary.Spokes(v) {
			if _, on := w.CurveOf(s); on {
				chains++
			}
		}
		return chains == 1
	})
}
