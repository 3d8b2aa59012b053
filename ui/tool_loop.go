package ui

import (
	"fmt"
	"slices"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/core/mesh"
	"loopcube/ui/internal/scene"
)

const previewWidth = 8 // points

// loopTool adds one loop at a click, or through several shift-clicks.
type loopTool struct {
	axis    mesh.Axis
	through []mesh.HalfEdge
	on      *mesh.Mesh // of those edges: a new segmentation, or undoing one, may change it
}

func (t *loopTool) back() (was bool) {
	was, t.through = t.through != nil, nil
	return was
}

func (t *loopTool) use(e *Editor, p *pointer) feedback {
	f := feedback{hint: "Click to add the " + t.axis.String() + " loop. Shift-click to steer it. Esc ends."}
	if len(t.through) > 0 {
		f.hint = "Shift-click more places, then click the last one or press Enter."
	}
	if !e.canEdit() {
		return f
	}
	s := e.scenes.shown
	if m := e.state.Model.Mesh; m != t.on {
		t.on, t.through = m, nil
	}
	f.preview = document.Stroke{Axis: t.axis, Through: t.through}
	if p.onModel {
		if edge := s.Edge(p.spot, t.axis); !slices.Contains(t.through, edge) {
			f.preview.Through = append(slices.Clip(t.through), edge)
		}
	}
	switch click := p.clicked && p.onModel; {
	case click && imgui.CurrentIO().KeyShift():
		t.through = f.preview.Through
	case click || len(t.through) > 0 && e.keysFree() && imgui.IsKeyPressedBoolV(imgui.KeyEnter, false):
		e.do(document.AddLoop(f.preview))
		t.through = nil
	}
	preview := e.showPreview(&f)
	if preview == nil {
		return f
	}
	for i, h := range preview.Stroke.Through {
		colour := scene.RGB(scene.White)
		if i < len(t.through) {
			colour = scene.RGB(scene.Emphasis)
		} else if preview.Loop == nil {
			colour = scene.RGB(scene.Alarm)
		}
		f.dots = append(f.dots, scene.Dot(s.Middle(h), colour, 9))
	}
	return f
}

// showPreview draws the loops that a click would add, and tells what they would do.
func (e *Editor) showPreview(f *feedback) *document.Preview {
	p := e.doc.Preview()
	if p == nil {
		return nil
	}
	rings := p.Loops()
	for _, l := range rings {
		f.lines = append(f.lines, e.scenes.shown.Ribbon(l, previewWidth)...)
	}
	axis, structure := p.Stroke.Axis.String(), e.state.Structure
	if f.title = "New " + axis + " loop"; len(rings) > 1 {
		f.title = fmt.Sprintf("%d new %s loops", len(rings), axis)
	}
	switch {
	case p.Loop == nil && structure.Valid():
		f.title, f.text = "No "+axis+" loop here", "None through this place keeps the polycube valid."
	case p.Loop == nil:
		f.title, f.text = "No "+axis+" loop here", "Try where the surface does not face "+axis+"."
	case structure.Valid() && p.Faults == 0:
		f.text = "The polycube stays valid."
	case p.Faults == 0:
		f.text = "This completes the polycube."
	case p.Faults < len(structure.Faults()):
		f.text = fmt.Sprintf("This takes the faults from %d to %d.", len(structure.Faults()), p.Faults)
	default: // faults multiply on the way to a valid structure, so more of them is no warning
		f.text = "More loops are needed after this."
	}
	return p
}
