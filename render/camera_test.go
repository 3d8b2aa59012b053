package render

import (
	"math"
	"slices"
	"testing"

	"loopcube/core/mesh"
)

func eachCamera(check func(c Camera, size Point)) {
	for up := range mesh.Axis(3) {
		for _, orthographic := range []bool{false, true} {
			c := Camera{Up: up, Orthographic: orthographic}
			c.Home()
			check(c, Point{800, 500})
			check(c, Point{300, 700})
		}
	}
}

func apart(a, b Point) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }

func (m matrix) times(v [4]float64) (w [4]float64) {
	for i, x := range m {
		w[i%4] += float64(x) * v[i/4]
	}
	return w
}

func TestDrawingAndPickingAgree(t *testing.T) {
	p := mesh.Vec{0.3, -0.5, 0.6}
	eachCamera(func(c Camera, size Point) {
		at, _ := c.Project(p, size)
		view, projection := c.matrices(size)
		clip := projection.times(view.times([4]float64{p[0], p[1], p[2], 1}))
		drawn := Point{(1 + clip[0]/clip[3]) * size.X / 2, (1 - clip[1]/clip[3]) * size.Y / 2}
		if apart(at, drawn) > 0.01 || math.Abs(clip[2]) > clip[3] {
			t.Errorf("%+v: projected to %v, drawn at %v (clip %v)", c, at, drawn, clip)
		}
		origin, direction := c.Ray(c.Unproject(at, size))
		if miss := p.Sub(origin).Cross(direction).Len(); miss > 1e-9 {
			t.Errorf("%+v: the ray misses by %g", c, miss)
		}
	})
}

func TestZoomKeepsItsAnchorInPlace(t *testing.T) {
	anchor := mesh.Vec{0.4, 0.1, -0.2}
	eachCamera(func(c Camera, size Point) {
		before, _ := c.Project(anchor, size)
		c.Zoom(0.3, anchor)
		if after, _ := c.Project(anchor, size); apart(before, after) > 1e-6 {
			t.Errorf("%+v: the anchor moved from %v to %v", c, before, after)
		}
	})
}

func TestPanFollowsTheCursor(t *testing.T) {
	eachCamera(func(c Camera, size Point) {
		c.Pan(Point{30, -20}, size)
		if at, _ := c.Project(mesh.Vec{}, size); apart(at, Point{size.X/2 + 30, size.Y/2 - 20}) > 1e-6 {
			t.Errorf("%+v: the centre went to %v", c, at)
		}
	})
}

func TestAxisViewsFaceTheirAxis(t *testing.T) {
	eachCamera(func(c Camera, _ Point) {
		for l := range mesh.Label(6) {
			if c.LookFrom(l.Vec()); c.Axes()[2].Dist(l.Vec()) > 1e-9 {
				t.Errorf("up %v: the view from %v looks from %v", c.Up, l, c.Axes()[2])
			}
		}
	})
}

func TestFitFillsTheViewWithALongPart(t *testing.T) {
	ends, size := []mesh.Vec{{-1, 0, -0.2}, {0.5, 0, 0.3}}, Point{900, 300}
	for _, orthographic := range []bool{false, true} {
		c := Camera{Up: mesh.Y, Orthographic: orthographic}
		c.Fit(slices.Values(ends), size, 0.8)
		if at, _ := c.Project(ends[1], size); math.Abs(at.X-0.9*size.X) > 1e-6 {
			t.Errorf("the end appears at %v", at)
		}
	}
}
