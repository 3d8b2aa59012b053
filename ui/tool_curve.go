package ui

import (
	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/core"
	"loopcube/ui/internal/scene"
)

// curveTool marks sharp curves as to be kept or ignored.
type curveTool struct{ mark core.CurveMark }

func (t *curveTool) back() bool { return false }

func (t *curveTool) use(e *Editor, p *pointer) feedback {
	s := e.scenes.shown
	f := feedback{hint: "Click a sharp curve to mark it, and again to unmark it. Then press Run.", options: func() { t.options(e) }}
	if len(s.Curves) == 0 {
		f.hint = "This model has no sharp curves."
	}
	if !p.onPane || !e.canEdit() {
		return f
	}
	i := s.CurveNear(p.Cursor)
	if i < 0 {
		return f
	}
	curve := s.Curves[i]
	f.lines = s.Line(curve.Points, scene.RGB(scene.Emphasis), 5)
	f.title, f.text = "Sharp curve", map[core.CurveMark]string{core.CurveUnmarked: "Not marked.", core.CurveKept: "To be kept.", core.CurveIgnored: "Ignored."}[curve.Mark]
	if p.clicked && curve.Mark == t.mark {
		e.do(document.MarkCurve{Curve: i, Mark: core.CurveUnmarked})
	} else if p.clicked {
		e.do(document.MarkCurve{Curve: i, Mark: t.mark})
	}
	return f
}

func (t *curveTool) options(e *Editor) {
	if e.choice("Keep", "A border between patches must follow the curve, whatever that costs.", t.mark == core.CurveKept) {
		t.mark = core.CurveKept
	}
	imgui.SameLine()
	if e.choice("Ignore", "The curve counts as smooth.", t.mark == core.CurveIgnored) {
		t.mark = core.CurveIgnored
	}
	imgui.SameLineV(0, e.kit.Px(16))
	e.button(e.runCommand(), 0, 0)
}
