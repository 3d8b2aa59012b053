package remesh

import (
	"context"
	"math"

	"loopcube/core/mesh"
)

const (
	// needle is the ratio of a triangle's longest side to its shortest, from which that one is collapsed.
	needle = 64
	// needleDrift is how far the surface may move meanwhile, as a share of its diagonal: a hundredth of a usual tolerance.
	needleDrift = 5e-5
	// needleTilt is the cosine by which a triangle may turn in one collapse.
	needleTilt = 0.999
	// fewNeedles is the number of triangles up to which their shape costs no time.
	fewNeedles = 4000
)

// WithoutNeedles returns a surface that is mostly needles with far fewer triangles, and the face of each. Any other
// surface comes back as it is. Such needles come from extruding a very fine outline, and every plane that cuts them
// makes thousands of edges.
func WithoutNeedles(ctx context.Context, m *mesh.Mesh, faceOf []int32) (*mesh.Mesh, []int32) {
	e := needleEditor{faceOf: faceOf}
	count := 0
	for _, t := range m.Triangles {
		a, b, c := m.Points[t[0]].Dist(m.Points[t[1]]), m.Points[t[1]].Dist(m.Points[t[2]]), m.Points[t[2]].Dist(m.Points[t[0]])
		if max(a, b, c) > needle*min(a, b, c) {
			count++
		}
	}
	if len(m.Triangles) <= fewNeedles || 3*count < len(m.Triangles) {
		return m, faceOf
	}
	lo, hi := mesh.Bounds(m.Points)
	e.Load(m)
	e.drift, e.moved = needleDrift*lo.Dist(hi), make([]float64, len(m.Points))
	// The thinnest go first, so that each round about halves their number.
	for ratio := float64(needle << 8); ratio >= needle && ctx.Err() == nil; ratio /= math.Sqrt2 {
		for v := range mesh.Vertex(len(m.Points)) {
			if e.Out(v) >= 0 {
				e.remove(v, ratio)
			}
		}
	}
	thinned, _, kept := e.Finish()
	if 2*len(thinned.Triangles) > len(m.Triangles) {
		return m, faceOf
	}
	faces := make([]int32, len(thinned.Triangles))
	for f, to := range kept {
		if to >= 0 {
			faces[to] = faceOf[f]
		}
	}
	return thinned, faces
}

type needleEditor struct {
	mesh.Editor
	faceOf []int32
	drift  float64
	moved  []float64 // per vertex, a bound on how far the surface round it has moved
}

func (e *needleEditor) span(h mesh.HalfEdge) mesh.Vec {
	return e.Points[e.To(h)].Sub(e.Points[e.From(h)])
}

func (e *needleEditor) border(h mesh.HalfEdge) bool {
	return e.faceOf[h.Face()] != e.faceOf[e.Twin(h).Face()]
}

// remove collapses v along the short side of a needle, if one is fit for that.
func (e *needleEditor) remove(v mesh.Vertex, ratio float64) {
	for h := range e.Spokes(v) {
		if max(e.span(h.Next()).Len(), e.span(e.Twin(h).Next()).Len()) < ratio*e.span(h).Len() {
			continue
		}
		if moved := e.moved[v] + e.movement(h); moved <= e.drift && e.CanCollapse(h) {
			e.moved[e.To(h)] = max(e.moved[e.To(h)], moved)
			e.Collapse(h)
			return
		}
	}
}

// movement returns how far a collapse takes the triangles and the borders of faces from the vertex that goes, or
// +Inf if it would turn a triangle or change which faces meet.
func (e *needleEditor) movement(h mesh.HalfEdge) (most float64) {
	step, borders := e.span(h), 0
	for g := range e.Spokes(e.From(h)) {
		a, b := e.span(g), e.span(e.Turn(g))
		if g != h && e.border(g) {
			borders, most = borders+1, max(most, step.Cross(a.Sub(step).Unit()).Len())
		}
		if g == h || e.Turn(g) == h {
			continue
		}
		normal := a.Sub(step).Cross(b.Sub(step)).Unit()
		if !(normal.Dot(a.Cross(b).Unit()) > needleTilt) {
			return math.Inf(1)
		}
		most = max(most, math.Abs(normal.Dot(step)))
	}
	if borders > 1 || borders == 1 && !e.border(h) {
		return math.Inf(1)
	}
	return most
}
