package ui

import (
	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/core/mesh"
	"loopcube/ui/internal/scene"
)

// sliceTool adds every ring of the plane through a click.
type sliceTool struct{ axis mesh.Axis }

func (t *sliceTool) back() bool { return false }

func (t *sliceTool) use(e *Editor, p *pointer) feedback {
	f := feedback{hint: "Click to slice: through each hole, and on either side of it."}
	f.options = func() {
		for a := range mesh.Axis(3) {
			if e.axisChoice(a, "Slice "+a.String(), "Across "+a.String(), a == t.axis) {
				t.axis = a
			}
			imgui.SameLine()
		}
	}
	if !e.canEdit() || !p.onModel {
		return f
	}
	f.preview = document.Stroke{Axis: t.axis, Slice: &p.spot.Place}
	if p.clicked {
		e.do(document.AddLoop(f.preview))
	}
	colour := scene.RGB(scene.White)
	if preview := e.showPreview(&f); preview != nil && preview.Loop == nil {
		colour = scene.RGB(scene.Alarm)
	}
	f.dots = append(f.dots, scene.Dot(e.scenes.shown.Space.Point(p.spot.At), colour, 7))
	return f
}
