package brep

import (
	"math"

	"loopcube/core/mesh"
)

// Curve gives the point at a parameter. A curve in a surface's parameters gives (u, v, 0).
type Curve func(t float64) mesh.Vec

// Surface gives the point at two parameters.
type Surface func(u, v float64) mesh.Vec

// slopeStep is the parameter step of the central differences that offset curves and surfaces need.
const slopeStep = 1e-6

// axes is an origin with three perpendicular unit vectors.
type axes struct{ origin, z, x, y mesh.Vec }

func (a axes) at(x, y, z float64) mesh.Vec {
	return a.origin.Add(a.x.Scale(x)).Add(a.y.Scale(y)).Add(a.z.Scale(z))
}

func (a axes) polar(radius, angle, z float64) mesh.Vec {
	sin, cos := math.Sincos(angle)
	return a.at(radius*cos, radius*sin, z)
}

func (r *reader) axes(dimension int) axes {
	a := axes{origin: r.vec(dimension)}
	if dimension == 3 {
		a.z = r.vec(3)
	}
	a.x, a.y = r.vec(dimension), r.vec(dimension)
	return a
}

// The kinds of curve, as the file numbers them.
const (
	line = 1 + iota
	circle
	ellipse
	parabola
	hyperbola
	bezierCurve
	splineCurve
	trimmedCurve
	offsetCurve
)

func (r *reader) curve(dimension int) Curve {
	switch kind := r.integer(); kind {
	case line:
		from, along := r.vec(dimension), r.vec(dimension)
		return func(t float64) mesh.Vec { return from.Add(along.Scale(t)) }
	case circle:
		a, radius := r.axes(dimension), r.number()
		return func(t float64) mesh.Vec { return a.polar(radius, t, 0) }
	case ellipse:
		a, major, minor := r.axes(dimension), r.number(), r.number()
		return func(t float64) mesh.Vec { return a.at(major*math.Cos(t), minor*math.Sin(t), 0) }
	case parabola:
		a, focal := r.axes(dimension), r.number()
		return func(t float64) mesh.Vec { return a.at(t*t/(4*focal), t, 0) }
	case hyperbola:
		a, major, minor := r.axes(dimension), r.number(), r.number()
		return func(t float64) mesh.Vec { return a.at(major*math.Cosh(t), minor*math.Sinh(t), 0) }
	case bezierCurve, splineCurve:
		return r.splineCurve(dimension, kind == bezierCurve)
	case trimmedCurve: // each edge has its own range
		r.skip(2)
		return r.curve(dimension)
	case offsetCurve:
		distance, normal := r.number(), mesh.Vec{0, 0, 1}
		if dimension == 3 {
			normal = r.vec(3)
		}
		c := r.curve(dimension)
		return func(t float64) mesh.Vec {
			return c(t).Add(c(t + slopeStep).Sub(c(t - slopeStep)).Cross(normal).Unit().Scale(distance))
		}
	default:
		r.fail("a curve of the unknown kind %d", kind)
		return nil
	}
}

// The kinds of surface, as the file numbers them.
const (
	plane = 1 + iota
	cylinder
	cone
	sphere
	torus
	extrusion
	revolution
	bezierSurface
	splineSurface
	trimmedSurface
	offsetSurface
)

type surface struct {
	at   Surface
	kind int
	axes axes // of a plane
}

func (r *reader) surface() surface {
	s := surface{kind: r.integer()}
	switch s.kind {
	case plane:
		s.axes = r.axes(3)
		s.at = func(u, v float64) mesh.Vec { return s.axes.at(u, v, 0) }
	case cylinder:
		a, radius := r.axes(3), r.number()
		s.at = func(u, v float64) mesh.Vec { return a.polar(radius, u, v) }
	case cone:
		a, radius := r.axes(3), r.number()
		sin, cos := math.Sincos(r.number())
		s.at = func(u, v float64) mesh.Vec { return a.polar(radius+v*sin, u, v*cos) }
	case sphere:
		a, radius := r.axes(3), r.number()
		s.at = func(u, v float64) mesh.Vec { return a.polar(radius*math.Cos(v), u, radius*math.Sin(v)) }
	case torus:
		a, major, minor := r.axes(3), r.number(), r.number()
		s.at = func(u, v float64) mesh.Vec { return a.polar(major+minor*math.Cos(v), u, minor*math.Sin(v)) }
	case extrusion:
		along, c := r.vec(3), r.curve(3)
		s.at = func(u, v float64) mesh.Vec { return c(u).Add(along.Scale(v)) }
	case revolution:
		origin, axis, c := r.vec(3), r.vec(3), r.curve(3)
		s.at = func(u, v float64) mesh.Vec {
			p := c(v).Sub(origin)
			height := p.Dot(axis)
			return axes{origin, axis, p.Sub(axis.Scale(height)), axis.Cross(p)}.polar(1, u, height)
		}
	case bezierSurface, splineSurface:
		s.at = r.splineSurface(s.kind == bezierSurface)
	case trimmedSurface: // each face has its own boundary
		r.skip(4)
		return r.surface()
	case offsetSurface:
		distance, base := r.number(), r.surface().at
		s.at = func(u, v float64) mesh.Vec {
			du, dv := base(u+slopeStep, v).Sub(base(u-slopeStep, v)), base(u, v+slopeStep).Sub(base(u, v-slopeStep))
			return base(u, v).Add(du.Cross(dv).Unit().Scale(distance))
		}
	default:
		r.fail("a surface of the unknown kind %d", s.kind)
	}
	return s
}

// placement is an affine map: the images of the origin and of the unit vectors.
type placement axes

func identity() placement {
	return placement{x: mesh.Vec{1, 0, 0}, y: mesh.Vec{0, 1, 0}, z: mesh.Vec{0, 0, 1}}
}

func (p placement) apply(v mesh.Vec) mesh.Vec { return axes(p).at(v[0], v[1], v[2]) }

// after returns the map that applies q, then p.
func (p placement) after(q placement) placement {
	turn := p
	turn.origin = mesh.Vec{}
	return placement{origin: p.apply(q.origin), x: turn.apply(q.x), y: turn.apply(q.y), z: turn.apply(q.z)}
}

// inverse holds for a rotation with a uniform scale, which is all that a file can have.
func (p placement) inverse() placement {
	square := p.x.Dot(p.x)
	row := func(k int) mesh.Vec { return mesh.Vec{p.x[k], p.y[k], p.z[k]}.Scale(1 / square) }
	q := placement{x: row(0), y: row(1), z: row(2)}
	q.origin = q.apply(p.origin).Scale(-1)
	return q
}

// placementKey is equal for placements that differ by rounding alone.
type placementKey [4]mesh.Vec

func (p placement) key() placementKey {
	const grid = 1 << 24 // steps to a millimetre
	key := placementKey{p.origin, p.x, p.y, p.z}
	for i, v := range key {
		for k, x := range v {
			key[i][k] = math.Round(x * grid)
		}
	}
	return key
}
