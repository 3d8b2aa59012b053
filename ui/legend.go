package ui

import (
	"cmp"
	"slices"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/core/mesh"
	"loopcube/ui/internal/scene"
	"loopcube/ui/internal/widget"
)

// legend explains the colours, from the viewport's lower left corner.
func (e *Editor) legend(corner imgui.Vec2) {
	k, s, list := e.kit, e.scenes.shown, imgui.WindowDrawList()
	at := corner.Add(k.V(14, -28))
	text := func(label string) {
		list.AddTextVec2(at, widget.Ink, label)
		at.X += imgui.CalcTextSize(label).X + k.Px(12)
	}
	chip := func(colour widget.Colour, label string) {
		list.AddRectFilledV(at, at.Add(k.V(15, 15)), colour, k.Px(3), 0)
		list.AddRectV(at, at.Add(k.V(15, 15)), widget.Fade(widget.Ink, 0x50), k.Px(3), 0, 1)
		at.X += k.Px(19)
		text(label)
	}
	ramp := func(title string) {
		const steps, width = 5, 28
		text(title + "   ≤ 0")
		at.X -= k.Px(6)
		for i := range steps {
			a, b := widget.Pack(scene.Heat(float64(i)/steps)), widget.Pack(scene.Heat(float64(i+1)/steps))
			list.AddRectFilledMultiColor(at.Add(k.V(0, 1)), at.Add(k.V(width, 14)), a, b, b, a)
			at.X += k.Px(width)
		}
		at.X += k.Px(6)
		text("1")
	}
	colouring, cells := s.Layers.Colouring, scene.Cells{}
	if s.Subject != scene.Segmentation {
		colouring = scene.ByLabel
	}
	if s.Subject == scene.HexMesh {
		cells = s.Cells
	}
	switch {
	case s.Trouble != nil || len(s.State.Structure.Loops) == 0 && s.Side == nil && s.Subject != scene.Axes:
		return
	case cells.Singular:
		text("Singular edges:")
		chip(widget.Pack(scene.RGB(scene.FewerCells)), "Fewer cells than in a grid")
		chip(widget.Pack(scene.RGB(scene.MoreCells)), "More")
	case cells.Colouring == scene.CellsByBlock:
		text("Each colour is one structured block.")
	case cells.Colouring == scene.CellsByFace:
		text("Each colour is one face of the model.")
	case cells.Colouring == scene.CellsByQuality:
		ramp("Scaled Jacobian")
	case colouring == scene.ByFidelity && (s.State.Segmentation != nil || s.Side != nil):
		ramp("Normal · label")
	case colouring == scene.ByRegion:
		text("Each colour is one region between loops, and gives the polycube one corner.")
	case colouring >= scene.ByZoneX && colouring <= scene.ByZoneZ:
		text("Each colour is one zone: its corners share their " + mesh.Axis(colouring-scene.ByZoneX).String() + " on the polycube.")
	default:
		for l := range mesh.Label(6) {
			chip(e.colour(l), l.String())
		}
		if n := len(s.State.Structure.Loops); n > 0 && !s.State.Structure.Valid() && colouring != scene.Plain {
			chip(widget.Pack(scene.RGB(scene.AtFault)), "Region at fault")
		}
		if change := s.State.Change; s.Editable() && len(change.Added)+len(change.Removed) > 0 {
			chip(widget.Pack(scene.RGB(scene.Emphasis)), "Added")
			chip(widget.Pack(scene.RGB(scene.Alarm)), "Removed")
		}
	}
}

// gizmo takes clicks on the axes in the viewport's lower right corner, and returns what draws them.
func (e *Editor) gizmo(corner imgui.Vec2) (draw func()) {
	k, list, axes := e.kit, imgui.WindowDrawList(), e.view.camera.Axes()
	centre, radius := corner.Sub(k.V(58, 58)), k.Px(10)
	labels := []mesh.Label{0, 1, 2, 3, 4, 5}
	slices.SortFunc(labels, func(a, b mesh.Label) int { return cmp.Compare(a.Dot(axes[2]), b.Dot(axes[2])) })
	place := func(l mesh.Label) imgui.Vec2 {
		return centre.Add(k.V(float32(36*l.Dot(axes[0])), float32(-36*l.Dot(axes[1]))))
	}
	hovered := -1
	for _, l := range slices.Backward(labels) {
		imgui.SetCursorScreenPos(place(l).Sub(widget.V(radius, radius)))
		if imgui.InvisibleButton("From "+l.String(), widget.V(2*radius, 2*radius)) {
			e.view.lookFrom(l.Vec())
		}
		if k.Note("Gizmo "+l.String(), "Look from "+l.String()+"."); imgui.IsItemHovered() {
			hovered = int(l)
		}
	}
	return func() {
		for _, l := range labels {
			at, size := place(l), radius*0.7
			if !l.Negative() {
				size = radius
				list.AddLineV(centre, at, e.colour(l), k.Px(2.5))
			}
			list.AddCircleFilled(at, size, e.colour(l))
			if int(l) == hovered {
				list.AddCircleV(at, size, widget.Ink, 0, k.Px(1.5))
			}
			if !l.Negative() {
				k.Bold(13, func() { widget.Anchored(at, widget.V(0.5, 0.5), 0xffffffff, l.Axis().String()) })
			}
		}
	}
}
