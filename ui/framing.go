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

	side      *scene.Pane // what the side pane showed then
	sideRatio float64     // of its camera's distance to the main one's
}

func (v *viewport) frameAll() { v.framing.wanted, v.flight = true, nil }

func (v *viewport) home() {
	v.camera.Home()
	v.frameAll()
}

// keepFramed frames on request, and again when a pane changes its size or its polycube.
func (v *viewport) keepFramed(s *scene.Scene) {
	f, size := &v.framing, point(v.panes[0].size)
	rings := s.Subject == scene.Axes
	f.wanted = f.wanted || rings != f.rings
	untouched := v.camera.Target == f.camera.Target && v.camera.Distance == f.camera.Distance
	if s.Main == nil || !f.wanted && (!untouched || size == f.size && s.Side == f.side) {
		return
	}
	if f.wanted || size != f.size {
		v.camera.FrameAll()
		if fit := v.camera.Fit(s.Main.Points, size, filled); fit > 0 && !rings {
			v.camera.Target, v.camera.Distance = mesh.Vec{}, fit
		}
	}
	*f = framing{size: size, camera: v.camera, rings: rings, side: s.Side}
	if s.Side != nil && s.Comparison == nil {
		f.sideRatio = v.camera.Fit(s.Side.Points, point(v.panes[1].size), filled) / v.camera.Distance
	}
}

// cameraOf returns that of a pane. They differ only in their distance.
func (v *viewport) cameraOf(pane int) render.Camera {
	c := v.camera
	if pane > 0 && v.framing.sideRatio > 0 {
		c.Distance *= v.framing.sideRatio
	}
	return c
}
