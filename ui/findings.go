package ui

import (
	"fmt"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/core/mesh"
	"loopcube/ui/internal/widget"
)

// mostFindings keeps a long list from pushing the controls below it out of reach.
const mostFindings = 6

// remedy is what Improve here does at a place.
type remedy struct {
	tip string
	run func(at mesh.Vec)
}

// findings lists what is off. A click flies to the place, and each further click to the next one. The remedy may be nil.
func (e *Editor) findings(list []document.Finding, r *remedy) {
	k, v := e.kit, &e.view
	shown := list
	if len(list) > mostFindings+1 && !v.allFindings {
		shown = list[:mostFindings]
	}
	for i, f := range shown {
		imgui.PushIDInt(int32(i))
		tip := ""
		switch n := len(f.Places); {
		case n == 1:
			tip = "Click to go there."
		case n > 1:
			tip = fmt.Sprintf("Click to go there, and again for the next of %d places.", n)
		}
		if k.Bullet(sentence(f.Text), tip, widget.Bad) && len(f.Places) > 0 {
			e.visit(&list[i])
		}
		if r != nil && len(f.Places) > 0 {
			e.improveButton(i, &list[i], r)
		}
		imgui.PopID()
	}
	if len(shown) < len(list) && k.Row(fmt.Sprintf("Show all %d", len(list)), false) {
		v.allFindings = true
	}
}

// improveButton acts at the place that was last visited, or else at the worst.
func (e *Editor) improveButton(index int, f *document.Finding, r *remedy) {
	k, place := e.kit, f.Places[0]
	if v := &e.view; v.visited == f {
		place = f.Places[v.visits%len(f.Places)]
	}
	imgui.SetCursorPos(imgui.CursorPos().Add(k.V(24, -3)))
	imgui.PushStyleVarY(imgui.StyleVarFramePadding, k.Px(2))
	defer imgui.PopStyleVar()
	widget.Small(func() {
		if k.Button(widget.Button{Label: fmt.Sprint("Improve ", index+1), Text: "Improve here", Tip: r.tip, Disabled: e.activity.Name != ""}) {
			r.run(place[0])
		}
	})
}

func (e *Editor) visit(f *document.Finding) {
	v := &e.view
	if v.visits++; v.visited != f {
		v.visited, v.visits = f, 0
	}
	e.flyTo(f.Places[v.visits%len(f.Places)])
}
