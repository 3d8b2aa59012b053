package render

import (
	"iter"
	"math"

	"loopcube/core/mesh"
)

// slope is the tangent of half the field of view, across the view's shorter side.
const slope = 0.25

// Point is a position or a size on screen: X runs right and Y down.
type Point struct{ X, Y float64 }

// Camera circles a scene that lies within the unit sphere. Views of any size can share one.
type Camera struct {
	Target       mesh.Vec
	Distance     float64
	Yaw, Pitch   float64 // radians around Up, and above the horizon
	Up           mesh.Axis
	Orthographic bool
}

// Home returns to a three-quarter view of the whole scene.
func (c *Camera) Home() {
	c.Yaw, c.Pitch = 0.72, 0.42
	c.FrameAll()
}

// FrameAll brings the whole scene into view, from the same direction.
func (c *Camera) FrameAll() { c.Frame(mesh.Vec{}, 1) }

// Fit centres some points in a view, from the same direction, so that they fill a share of its width or height.
// Without points it frames the whole scene.
func (c *Camera) Fit(points iter.Seq[mesh.Vec], size Point, share float64) {
	axes, perspective := c.Axes(), 1.0
	if c.Orthographic {
		perspective = 0
	}
	slopes := [2]float64{share * step(size) * size.X / 2, share * step(size) * size.Y / 2}
	// Each side of the view is a plane, which is pushed in until it touches a point.
	low, high := [2]float64{math.Inf(1), math.Inf(1)}, [2]float64{math.Inf(-1), math.Inf(-1)}
	for p := range points {
		q := axes.Apply(p)
		for k, slope := range slopes {
			low[k], high[k] = min(low[k], q[k]-perspective*slope*q[2]), max(high[k], q[k]+perspective*slope*q[2])
		}
	}
	if c.Distance = max((high[0]-low[0])/slopes[0], (high[1]-low[1])/slopes[1]) / 2; c.Distance <= 0 {
		c.FrameAll()
		return
	}
	c.Target = axes.Inverse().Apply(mesh.Vec{low[0] + high[0], low[1] + high[1], 0}.Scale(0.5))
}

// Frame brings a ball into view, from the same direction.
func (c *Camera) Frame(centre mesh.Vec, radius float64) {
	c.Target, c.Distance = centre, 1.04*radius*math.Hypot(1, 1/slope)
}

// Toward returns the camera a share of the way to another, turning the shorter way round.
func (c Camera) Toward(goal Camera, share float64) Camera {
	c.Target = c.Target.Lerp(goal.Target, share)
	c.Distance *= math.Pow(goal.Distance/c.Distance, share)
	c.Yaw += share * math.Remainder(goal.Yaw-c.Yaw, 2*math.Pi)
	c.Pitch += share * (goal.Pitch - c.Pitch)
	return c
}

// level returns the camera's axes at zero yaw and pitch.
func (c *Camera) level() mesh.Frame {
	right, up := mesh.Vec{1, 0, 0}, mesh.LabelOf(c.Up, false).Vec()
	if c.Up == mesh.X {
		right = mesh.Vec{0, 1, 0}
	}
	return mesh.Frame{right, up, right.Cross(up)}
}

// Axes returns the directions that point right, up and toward the viewer.
func (c *Camera) Axes() mesh.Frame {
	sy, cy := math.Sincos(c.Yaw)
	sp, cp := math.Sincos(c.Pitch)
	toScene := c.level().Inverse()
	right, back := toScene.Apply(mesh.Vec{cy, 0, -sy}), toScene.Apply(mesh.Vec{sy * cp, sp, cy * cp})
	return mesh.Frame{right, back.Cross(right), back}
}

// LookFrom turns the camera to face the target from a direction.
func (c *Camera) LookFrom(direction mesh.Vec) {
	d := c.level().Apply(direction)
	c.Yaw, c.Pitch = 0, math.Atan2(d[1], math.Hypot(d[0], d[2]))
	if d[0] != 0 || d[2] != 0 {
		c.Yaw = math.Atan2(d[0], d[2])
	}
}

// Orbit turns the scene along with a drag.
func (c *Camera) Orbit(drag, size Point) {
	perPoint := 4 / min(size.X, size.Y)
	c.Yaw -= drag.X * perPoint
	c.Pitch = min(max(c.Pitch+drag.Y*perPoint, -math.Pi/2), math.Pi/2)
}

// Pan moves the scene along with a drag.
func (c *Camera) Pan(drag, size Point) {
	shift := c.Axes().Inverse().Apply(mesh.Vec{-drag.X, drag.Y, 0})
	c.Target = c.Target.Add(shift.Scale(c.Distance * step(size)))
}

// Zoom scales the distance by a factor, and keeps the anchor where it is on screen.
func (c *Camera) Zoom(factor float64, anchor mesh.Vec) {
	factor = min(max(c.Distance*factor, 1e-3), 50) / c.Distance
	c.Target = anchor.Lerp(c.Target, factor)
	c.Distance *= factor
}

// step is the width of one point on screen at distance 1.
func step(size Point) float64 { return 2 * slope / min(size.X, size.Y) }

func (c *Camera) eye() mesh.Vec { return c.Target.Add(c.Axes()[2].Scale(c.Distance)) }

// Unproject returns the point under a position on screen that is as deep as the target.
func (c *Camera) Unproject(at, size Point) mesh.Vec {
	offset := mesh.Vec{at.X - size.X/2, size.Y/2 - at.Y, 0}.Scale(c.Distance * step(size))
	return c.Target.Add(c.Axes().Inverse().Apply(offset))
}

// Ray returns the line of sight that reaches p. The direction has length 1.
func (c *Camera) Ray(p mesh.Vec) (origin, direction mesh.Vec) {
	if c.Orthographic {
		back := c.Axes()[2]
		return p.Add(back.Scale(2 - back.Dot(p))), back.Scale(-1)
	}
	return c.eye(), p.Sub(c.eye()).Unit()
}

// Homogeneous returns (x·w, y·w, w) for the place (x, y) where p appears. In front of the camera w is positive.
func (c *Camera) Homogeneous(p mesh.Vec, size Point) mesh.Vec {
	q := c.Axes().Apply(p.Sub(c.eye()))
	w := -q[2]
	if c.Orthographic {
		w = c.Distance
	}
	return mesh.Vec{w*size.X/2 + q[0]/step(size), w*size.Y/2 - q[1]/step(size), w}
}

// Project returns where p appears, and whether it is in front of the camera.
func (c *Camera) Project(p mesh.Vec, size Point) (Point, bool) {
	h := c.Homogeneous(p, size)
	return Point{h[0] / h[2], h[1] / h[2]}, h[2] > 0
}

// matrices keeps the depth range tight around the scene, whatever the zoom.
func (c *Camera) matrices(size Point) (view, projection matrix) {
	const reach = 1.5
	axes := c.Axes()
	x, y, depth := step(size)*size.X/2, step(size)*size.Y/2, axes[2].Dot(c.eye())
	if c.Orthographic {
		return lookAt(c.eye(), axes), orthographic(x*c.Distance, y*c.Distance, depth-reach, depth+reach)
	}
	near := max(depth-reach, c.Distance/100)
	return lookAt(c.eye(), axes), perspective(x, y, near, max(depth, near)+reach)
}
