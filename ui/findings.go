package ui

import (
	"fmt"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/ui/internal/widget"
)

// mostFindings keeps a long list from pushing the controls below it out of reach.
const mostFindings = 6

// findings lists what is off. A click flies to the place, and each further click to the next one.
func (e *Editor) findings(list []document.Finding) {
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
		imgui.PopID()
	}
	if len(shown) < len(list) && k.Row(fmt.Sprintf("Show all %d", len(list)), false) {
		v.allFindings = true
	}
}

func (e *Editor) visit(f *document.Finding) {
	v := &e.view
	if v.visits++; v.visited != f {
		v.visited, v.visits = f, 0
	}
	e.flyTo(f.Places[v.visits%len(f.Places)])
}
