package objective

import (
	"math"

	"loopcube/core/internal/feature"
	"loopcube/core/mesh"
)

// A tip is where a wall runs out to a point between two faces of one label: at the foot of a ramp or a
// gusset, or where a plane leaves a cylinder along a tangent. The wall's border doubles back there, which
// no side of a polycube does. Fidelity alone would mend that with a hair-thin chart, or not at all, and the
// cells there would collapse. So the face that swings away from the other is priced as if it curved round into a
// proper end of the wall.

const (
	// widestTip is the largest angle of a wall's corner that can be a tip, in radians.
	widestTip = 60 * math.Pi / 180
	// endShare is the part of a straight slope that becomes the end. A round one gives all up to its next label.
	endShare = 0.15
	// The slope counts as tilted by tipTilt at the tip, and by endTilt less where its end is over, in radians.
	tipTilt, endTilt = 80 * math.Pi / 180, 30 * math.Pi / 180
	// On a round slope the end has only to reach the tip, as a wedge. That is tipWidth diagonals wide there, a
	// cell or two, but at most widestShare of its extent, and gains widening per length on its way.
	tipWidth, widestShare, widening = 0.028, 0.3, 0.5
	// fade is how fast the tilt falls across the wedge's side, in radians per extent.
	fade = math.Pi
	// leastSlope is the share of the end's direction in a normal, below which a triangle is past the slope.
	leastSlope = 0.005
)

// slope is the face beside one of a tip's two curves.
type slope struct {
	tip    mesh.Vec
	faces  []mesh.Face // along the curve
	end    mesh.Label  // the direction that it leans to
	spread float64     // the sine of the mean angle by which its curve leaves the axis, away from the other curve
	extent float64     // of the end along that axis, from the tip; negative if it runs down the axis
	round  bool        // it goes on to face that direction
}

// tips finds the tips of a graph, given the label of each triangle.
type tips struct {
	*feature.Graph
	labels []mesh.Label
	facing []mesh.Vec // per triangle: the zero vector, unless it is tilted
}

// roundTips returns per triangle the normal that it should be taken to have, or the zero vector for its own.
// It returns nil if there is no tip.
func roundTips(g *feature.Graph, labels []mesh.Label) []mesh.Vec {
	t := tips{Graph: g, labels: labels}
	for _, v := range g.Corners {
		for h := range g.Mesh.Spokes(v) {
			if s, found := t.at(h); found {
				t.tilt(s)
			}
		}
	}
	return t.facing
}

// Tilted reports whether a triangle is taken to face another way because it lies at a tip.
func (o *Objective) Tilted(f mesh.Face) bool { return o.tilted != nil && o.tilted[f] != mesh.Vec{} }

// at returns the slope of the tip whose right curve sets out along h, if there is one.
func (t *tips) at(right mesh.HalfEdge) (s slope, found bool) {
	m := t.Mesh
	if !t.On(right) {
		return s, false
	}
	along := func(h mesh.HalfEdge) mesh.Vec { return m.Points[m.To(h)].Sub(m.Points[m.From(h)]).Unit() }
	left, angle := right, 0.0
	for first := true; first || !t.On(left); left, first = m.Turn(left), false {
		angle += math.Acos(min(along(left).Dot(along(m.Turn(left))), 1))
	}
	wall, beside := t.labels[right.Face()], t.labels[left.Face()]
	if angle > widestTip || beside != t.labels[m.Twin(right).Face()] || beside.Axis() == wall.Axis() {
		return s, false
	}
	axis := 3 - wall.Axis() - beside.Axis()
	if along(left)[axis]*along(right)[axis] <= 0 {
		return s, false
	}
	leftward := wall.Vec().Cross(mesh.LabelOf(axis, along(left)[axis] < 0).Vec())
	s, other := t.follow(left, false, axis, leftward), t.follow(right, true, axis, leftward.Scale(-1))
	if other.spread > s.spread {
		s = other
	}
	return s, s.spread > leastSlope
}

// follow walks along a curve from a tip for as long as the face on one hand keeps its label and its slant.
func (t *tips) follow(h mesh.HalfEdge, onRight bool, axis mesh.Axis, outward mesh.Vec) slope {
	m := t.Mesh
	beside := func(h mesh.HalfEdge) mesh.Face {
		if onRight {
			return m.Twin(h).Face()
		}
		return h.Face()
	}
	s, label := slope{tip: m.Points[m.From(h)]}, t.labels[beside(h)]
	var sum, length float64
	for h >= 0 {
		f, reach := beside(h), m.Points[m.To(h)][axis]-s.tip[axis]
		slant, step := m.Normal(f)[axis], math.Abs(reach)-math.Abs(s.extent)
		if s.round = t.labels[f] == mesh.LabelOf(axis, sum < 0); t.labels[f] != label || step <= 0 ||
			math.Abs(sum) > leastSlope*length && slant*math.Copysign(1, sum) < leastSlope {
			break
		}
		s.faces, s.extent, sum, length = append(s.faces, f), reach, sum+slant*step, length+step
		s.spread = m.Points[m.To(h)].Sub(s.tip).Unit().Dot(outward)
		h = t.onward(h)
	}
	if s.end = mesh.LabelOf(axis, sum < 0); !s.round {
		s.extent *= endShare
	}
	return s
}

// onward returns the half-edge that follows h on its curve, or -1.
func (t *tips) onward(h mesh.HalfEdge) mesh.HalfEdge {
	for g := range t.Mesh.Spokes(t.Mesh.To(h)) {
		if g != t.Mesh.Twin(h) && t.CurveOf[g] == t.CurveOf[h] {
			return g
		}
	}
	return -1
}

// tilt floods a slope from its curve, and turns its normals toward the end.
func (t *tips) tilt(s slope) {
	m, axis := t.Mesh, s.end.Axis()
	if t.facing == nil {
		t.facing = make([]mesh.Vec, len(t.labels))
	}
	label, seen := t.labels[s.faces[0]], map[mesh.Face]bool{}
	for queue := s.faces; len(queue) > 0; queue = queue[1:] {
		f := queue[0]
		n, offset := m.Normal(f), m.Centroid(f).Sub(s.tip).Scale(1/s.extent)
		way, aside := offset[axis], math.Abs(offset[3-axis-label.Axis()])
		tilt := tipTilt - endTilt*way
		if s.round {
			tilt = min(tilt, math.Pi/4+fade*(min(tipWidth/math.Abs(s.extent), widestShare)+widening*way-aside))
		}
		sine, cosine := math.Sincos(max(tilt, 0))
		if seen[f] || t.labels[f] != label || way < 0 || s.end.Dot(n) < leastSlope || s.end.Dot(n) >= sine {
			continue
		}
		seen[f], n[axis] = true, 0
		if s.end.Dot(t.facing[f]) < sine {
			t.facing[f] = n.Unit().Scale(cosine).Add(s.end.Vec().Scale(sine))
		}
		for k := range 3 {
			if h := f.HalfEdge(k); !t.On(h) {
				queue = append(queue, m.Twin(h).Face())
			}
		}
	}
}
