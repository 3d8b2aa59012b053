package ui

import (
	"time"

	"loopcube/core/mesh"
	"loopcube/render"
)

const (
	flightTime = 450 * time.Millisecond
	// closest is the smallest ball that a flight frames, in radii of the model: a place needs some surroundings.
	closest = 0.25
)

// flight takes the camera somewhere smoothly, so that the user keeps their bearings.
type flight struct {
	from, to render.Camera
	began    time.Time
}

// flyTo frames some points of the model, from a side where they can be seen.
func (e *Editor) flyTo(points []mesh.Vec) {
	s, v := e.scenes.shown, &e.view
	if s.Main == nil || len(points) == 0 {
		return
	}
	lo, hi := mesh.Bounds(points)
	goal := v.camera
	goal.Frame(s.Space.Middle(points), max(closest, lo.Dist(hi)*s.Space.Scale*0.8))
	goal.LookFrom(s.Main.Vantage(s.Space.Points(points), v.camera.Axes()[2]))
	v.flight = &flight{v.camera, goal, time.Now()}
}

func (v *viewport) fly() {
	f := v.flight
	if f == nil {
		return
	}
	t := min(float64(time.Since(f.began))/float64(flightTime), 1)
	if v.camera = f.from.Toward(f.to, t*t*(3-2*t)); t == 1 {
		v.flight = nil
	}
}

// Animating reports whether the next frame will differ without any input.
func (e *Editor) Animating() bool { return e.view.flight != nil }
