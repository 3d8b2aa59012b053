package ui

import (
	"loopcube/core/mesh"
	"loopcube/render"
	"loopcube/ui/internal/scene"
)

// filled is the share of a pane, across or upward, that a framed model takes. The rest is for titles and cards.
const filled = 0.82

// framing keeps the model filling its pane, until the user zooms or pans.
type framing struct {
	wanted bool
	size   render.Point  // of the main pane, when it was last framed
	camera render.Camera // as that left it
	rings  bool          // of the Axes tool were shown, which need the whole ball round the model

	side   *scene.Pane   // what the side pane showed then
	beside render.Camera // what framed that; zero if it has the main pane's camera
}

func (v *viewport) frameAll() { v.framing.wanted, v.flight = true, nil }

func (v *viewport) home() {
	v.camera.Home()
	v.frameAll()
}

// lookFrom turns the camera. What was framed stays so.
func (v *viewport) lookFrom(direction mesh.Vec) {
	v.camera.LookFrom(direction)
	v.framing.wanted = v.framing.wanted || v.untouched()
}

// untouched reports whether the user has neither zoomed nor panned since the model was framed.
func (v *viewport) untouched() bool {
	return v.camera.Target == v.framing.camera.Target && v.camera.Distance == v.framing.camera.Distance
}

// keepFramed frames on request, and again when a pane changes its size or its polycube.
func (v *viewport) keepFramed(s *scene.Scene) {
	f, size := &v.framing, point(v.panes[0].size)
	rings := s.Subject == scene.Axes
	f.wanted = f.wanted || rings != f.rings
	if s.Main == nil || !f.wanted && (!v.untouched() || size == f.size && s.Side == f.side) {
		return
	}
	if f.wanted || size != f.size {
		if v.camera.FrameAll(); !rings {
			v.camera.Fit(s.Main.Points, size, filled)
		}
	}
	*f = framing{size: size, camera: v.camera, rings: rings, side: s.Side}
	if s.Side != nil && s.Comparison == nil {
		f.beside = v.camera
		f.beside.Fit(s.Side.Points, point(v.panes[1].size), filled)
	}
}

// cameraOf returns that of a pane. The side pane's has its own frame, and turns, pans and zooms with the main one.
func (v *viewport) cameraOf(pane int) render.Camera {
	c, f := v.camera, &v.framing
	if pane > 0 && f.beside.Distance > 0 {
		c.Target = c.Target.Add(f.beside.Target.Sub(f.camera.Target))
		c.Distance *= f.beside.Distance / f.camera.Distance
	}
	return c
}
