package primal

import (
	"math"

	"loopcube/core/internal/base/sets"
	"loopcube/core/internal/feature"
	"loopcube/core/internal/objective"
	"loopcube/core/mesh"
)

// Surface is a mesh with what primalization needs to know about it. It is made once, and shared.
type Surface struct {
	mesh    *mesh.Mesh
	area    float64
	edge    float64 // a typical edge's length
	facets  []facet
	areas   []float32
	touches []uint8 // per vertex: the set of nearest labels of its faces

	prices   *objective.Objective
	costs    []edgeCost      // per half-edge
	curves   []mesh.HalfEdge // those with a price
	stray    float32         // the cost per length of leaving a guide
	baseLoss float64         // what is lost, times the area, beyond the costs of the borders
}

type facet struct {
	normal [3]float32
	best   float32 // normal · nearest label
	turned float32 // objective.Objective.Turned
	piece  int32   // which of the parts between the curves it lies in
	tilted bool    // objective.Objective.Tilted
}

func (f *facet) along(l mesh.Label) float32 { return f.normal[l>>1] * (1 - 2*float32(l&1)) }

// shortfall is how much fidelity a face loses per area by not having its nearest label.
func (f *facet) shortfall(l mesh.Label) float32 { return f.best - f.along(l) }

// turn is how far the face counts as turned from a label, from 0 to 1.
func (f *facet) turn(l mesh.Label) float32 { return objective.Turn(f.along(l)) }

// bends reports whether two faces meet in a sharp edge. A tilt makes none.
func (f *facet) bends(g *facet) bool {
	return f.normal[0]*g.normal[0]+f.normal[1]*g.normal[1]+f.normal[2]*g.normal[2] < sharpCosine && !f.tilted && !g.tilted
}

// paintedStray holds a border to its guide where that goes far out of its way to take in some paint: a short cut
// would lose the paint, and polishing could not find it again.
const paintedStray = 50

var sharpCosine = float32(math.Cos(feature.SharpDegrees * math.Pi / 180))

// NewSurface prepares a mesh that lies in the polycube's frame and has a diagonal of about 1.
// Only fidelity counts on it.
func NewSurface(m *mesh.Mesh) *Surface { return NewPricedSurface(objective.Plain(m)) }

// NewPricedSurface is NewSurface with prices on features. Package core makes those.
func NewPricedSurface(o *objective.Objective) *Surface {
	m := o.Mesh
	s := &Surface{mesh: m, prices: o, area: m.Area(), facets: make([]facet, len(m.Triangles)), touches: make([]uint8, len(m.Points))}
	pieces := betweenCurves(o)
	for f, t := range m.Triangles {
		n := o.Facing(mesh.Face(f), m.Normal(mesh.Face(f)))
		label := mesh.NearestLabel(n)
		s.facets[f] = facet{[3]float32{float32(n[0]), float32(n[1]), float32(n[2])}, float32(label.Dot(n)), o.Turned[f], pieces[f], o.Tilted(mesh.Face(f))}
		s.areas = append(s.areas, float32(m.AreaNormal(mesh.Face(f)).Len()))
		s.edge += m.Points[t[0]].Dist(m.Points[t[1]]) / float64(len(m.Triangles))
		for _, v := range t {
			s.touches[v] |= 1 << label
		}
	}
	if s.stray = strayCost; o.HasPaint() {
		s.stray = paintedStray
	}
	s.setCosts()
	return s
}

// betweenCurves returns per triangle a number that it shares with those which no priced curve cuts it off from.
func betweenCurves(o *objective.Objective) []int32 {
	pieces := sets.New(len(o.Mesh.Triangles))
	for h, price := range o.Curve {
		if h := mesh.HalfEdge(h); price == 0 && h < o.Mesh.Twin(h) {
			pieces.Join(int32(h.Face()), int32(o.Mesh.Twin(h).Face()))
		}
	}
	pieces.Number()
	return pieces
}
