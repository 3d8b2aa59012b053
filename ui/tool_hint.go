package ui

import (
	"fmt"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/core"
	"loopcube/core/loops"
	"loopcube/ui/internal/scene"
	"loopcube/ui/internal/widget"
)

// hintTool shows the next step toward a valid structure as a ghost, until there is none left.
type hintTool struct{ asked *loops.Structure }

func (t *hintTool) back() bool { return false }

func (t *hintTool) use(e *Editor, p *pointer) (f feedback) {
	hints, structure := e.doc.Hints(), e.state.Structure
	switch busy := e.doc.Activity().Name != ""; {
	case busy || len(hints) > 0:
	case structure.Valid() || t.asked == structure: // done, or the search was stopped
		e.tools.putDown()
	default:
		t.asked = structure
		e.do(document.FindHints{})
	}
	if len(hints) == 0 || !e.canEdit() {
		return f
	}
	s, h := e.scenes.shown, hints[0]
	f.hint = fmt.Sprintf("Click in the view to accept the hint. Steps left: %d.", len(hints))
	if h.Remove != nil {
		f.lines = scene.Dashed(s.Ribbon(h.Remove, previewWidth), scene.RGB(scene.Alarm))
	}
	for _, l := range h.Add {
		f.lines = append(f.lines, scene.Ghost(s.Ribbon(l, previewWidth))...)
	}
	accept := newCommand("Accept", "Enter", imgui.KeyEnter, true, e.doing(document.AcceptHint{})).explained("Take this step, and show the next.")
	f.options = func() {
		e.button(accept, 0, widget.Accent)
		imgui.SameLineV(0, e.kit.Px(8))
		widget.Text(widget.Bright, hintText(h, e.state))
	}
	if p.clicked || e.keysFree() && imgui.IsKeyPressedBoolV(accept.key, false) {
		accept.run()
	}
	return f
}

func hintText(h core.Hint, s *document.State) string {
	switch {
	case h.Remove == nil && len(h.Add) == 1:
		return fmt.Sprintf("Add this %v loop", h.Add[0].Axis)
	case h.Remove == nil:
		return fmt.Sprintf("Add these %d %v loops", len(h.Add), h.Add[0].Axis)
	case len(h.Add) == 0:
		return "Delete " + loopTitle(h.Remove, indexOf(s, h.Remove))
	}
	return "Move " + loopTitle(h.Remove, indexOf(s, h.Remove)) + " from red to white"
}
