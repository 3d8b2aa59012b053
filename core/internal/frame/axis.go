package frame

import (
	"cmp"
	"math"
	"slices"

	"loopcube/core/internal/feature"
	"loopcube/core/mesh"
)

// LikelyAxes returns a few lines that a surface may be round about: those of most of its circles, then its
// principal axes.
func LikelyAxes(g *feature.Graph) (axes []Polar) {
	const (
		most     = 3
		parallel = 0.01  // the sine between the axes of circles that have the same one,
		together = 0.002 // and their distance, in diagonals
	)
	m := g.Mesh
	lo, hi := mesh.Bounds(m.Points)
	size := lo.Dist(hi)
	var arcs, lines []arc
	for _, c := range g.Curves {
		if a, ok := fitArc(m, c); ok && a.radius < size {
			arcs = append(arcs, a)
		}
	}
	longestFirst := func(a, b arc) int { return cmp.Compare(b.length, a.length) }
	slices.SortStableFunc(arcs, longestFirst)
	for _, a := range arcs {
		if i := slices.IndexFunc(lines, func(l arc) bool {
			return l.normal.Cross(a.normal).Len() < parallel && a.centre.Sub(l.centre).Cross(l.normal).Len() < together*size
		}); i >= 0 {
			lines[i].length += a.length
		} else {
			lines = append(lines, a)
		}
	}
	slices.SortStableFunc(lines, longestFirst)
	for _, l := range lines[:min(len(lines), most)] {
		axes = append(axes, axisThrough(l.centre, l.normal, size))
	}
	centre, directions := PrincipalAxes(m)
	return append(axes, axisThrough(centre, directions[0], size), axisThrough(centre, directions[2], size))
}

// axisThrough takes the rounding of a file out of an axis that was meant to be one of the model's.
func axisThrough(at, direction mesh.Vec, size float64) Polar {
	const rounding = 1e-6
	label := mesh.NearestLabel(direction)
	if label.Vec().Dist(direction) < 10*rounding {
		direction = label.Vec()
	}
	for a := range at {
		if math.Abs(at[a]) < rounding*size {
			at[a] = 0
		}
	}
	return Polar{Origin: at, Axes: Along(direction.Scale(label.Vec()[label.Axis()]))}
}

// PrincipalAxes returns the centre of a surface's area, and the directions of its least, middle and greatest spread.
func PrincipalAxes(m *mesh.Mesh) (centre mesh.Vec, directions mesh.Frame) {
	total := m.Area()
	for f := range mesh.Face(len(m.Triangles)) {
		centre = centre.Add(m.Centroid(f).Scale(m.AreaNormal(f).Len() / total))
	}
	var spread matrix
	for f, t := range m.Triangles {
		area := m.AreaNormal(mesh.Face(f)).Len()
		for k, v := range t { // the middles of the sides integrate a square exactly
			arm := m.Points[v].Lerp(m.Points[t[(k+1)%3]], 0.5).Sub(centre)
			spread = sum(spread, outer(arm, arm, area), 1)
		}
	}
	_, directions = principal(spread)
	return centre, directions
}

// AxisOf returns the axis of a curve that is an arc of a circle.
func AxisOf(m *mesh.Mesh, c feature.Curve) (_ Polar, circular bool) {
	a, circular := fitArc(m, c)
	return Polar{Origin: a.centre, Axes: Along(a.normal)}, circular
}

type arc struct {
	centre, normal mesh.Vec
	radius, length float64
}

// fitArc returns the circle that a curve lies on, if it covers enough of one to tell its axis.
func fitArc(m *mesh.Mesh, c feature.Curve) (a arc, ok bool) {
	const (
		fewestPoints = 6
		leastAngle   = 0.5  // radians
		slack        = 0.01 // of the radius: a refined mesh has vertices on the chords
	)
	if len(c.Vertices) < fewestPoints {
		return a, false
	}
	var mean mesh.Vec
	for _, v := range c.Vertices {
		mean = mean.Add(m.Points[v].Scale(1 / float64(len(c.Vertices))))
	}
	var spread matrix
	var skew mesh.Vec
	for _, v := range c.Vertices {
		d := m.Points[v].Sub(mean)
		spread, skew = sum(spread, outer(d, d, 1), 1), skew.Add(d.Scale(d.Dot(d)/2))
	}
	values, axes := principal(spread)
	// This is the least-squares fit of the squared distance.
	a = arc{centre: mean.Add(axes[1].Scale(axes[1].Dot(skew) / values[1])).Add(axes[2].Scale(axes[2].Dot(skew) / values[2])), normal: axes[0]}
	a.radius, a.length = m.Points[c.Vertices[0]].Dist(a.centre), c.Length(m)
	return a, a.length > leastAngle*a.radius && !slices.ContainsFunc(c.Vertices, func(v mesh.Vertex) bool {
		d := m.Points[v].Sub(a.centre)
		return !(math.Abs(d.Len()-a.radius)+math.Abs(d.Dot(a.normal)) < slack*a.radius)
	})
}
