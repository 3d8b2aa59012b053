package ui

import (
	"fmt"
	"path/filepath"
	"time"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/core/meshio"
	"loopcube/ui/internal/widget"
)

// roomyView is the width, in points, from which a card fits beside the hint.
const roomyView = 760

// gizmoRoom is the height, in points, of the axes in the corner.
const gizmoRoom = 112

// cards draws what floats over the viewport: trouble with its remedies, or details of what is hovered.
func (e *Editor) cards(at, size imgui.Vec2) {
	k, s := e.kit, e.scenes.shown
	card := widget.Card{Name: "details", At: at.Add(widget.V(size.X-k.Px(12), k.Px(12))), Pivot: widget.V(1, 0), Passive: true}
	if t := s.Trouble; t != nil {
		card.Name, card.Width, card.Passive = "trouble", k.Px(300), false
		k.Card(card, func() { e.trouble(t) })
		return
	}
	if s.Comparison != nil {
		imgui.PushStyleVarVec2(imgui.StyleVarWindowPadding, widget.V(0, 0))
		k.Card(widget.Card{Name: "comparison", At: e.view.panes[1].at.Add(k.V(14, 36))}, func() {
			if k.Button(widget.Button{Label: "Close comparison"}) {
				e.do(document.Compare{})
			}
		})
		imgui.PopStyleVar()
		card.At.Y += k.Px(24)
	}
	f := &e.tools.feedback
	if f.options != nil {
		imgui.PushStyleVarVec2(imgui.StyleVarWindowPadding, k.V(8, 7))
		imgui.PushStyleVarVec2(imgui.StyleVarItemSpacing, k.V(4, 5))
		k.Card(widget.Card{Name: "options", At: at.Add(k.V(14, 56))}, f.options)
		imgui.PopStyleVarV(2)
	}
	if f.title != "" {
		if size.X < k.Px(roomyView) { // the top belongs to the hint and the options
			card.At.Y, card.Pivot.Y = at.Y+size.Y-k.Px(gizmoRoom), 1
		}
		k.Card(card, func() {
			k.Bold(16, func() { widget.Text(widget.Bright, f.title) })
			if f.text != "" {
				widget.Text(widget.Dim, f.text)
			}
		})
	}
}

func (e *Editor) trouble(t *document.Trouble) {
	title, text, remedies := e.startTrouble()
	if t.Defect != nil {
		title, text, remedies = e.defectTrouble(t)
	}
	e.kit.Bold(16, func() { widget.Paragraph(widget.Bright, title) })
	widget.Paragraph(widget.Dim, text)
	for i, c := range append(remedies, choice{"Cancel", e.doing(document.Dismiss{})}) {
		b := widget.Button{Label: c.label, Width: imgui.ContentRegionAvail().X, Disabled: e.activity.Locked}
		if i == 0 && len(remedies) > 0 {
			b.Fill = widget.Accent
		}
		if e.kit.Button(b) {
			c.run()
		}
	}
}

func (e *Editor) startTrouble() (title, text string, remedies []choice) {
	return "No start was found in time", "This is the closest attempt. The red dots mark where its loops fail to form a polycube.", []choice{
		{"Finish it by hand", func() { e.do(document.AdoptClosest{}); e.tab = loopsTab }},
		{"Search four times as long", func() {
			o := e.state.Options
			o.StartBudget, o.Seed = max(4*o.StartBudget, time.Second), o.Seed+1
			e.do(document.SetOptions(o))
			e.do(e.scenes.shown.Trouble.Retry)
		}},
	}
}

func (e *Editor) defectTrouble(t *document.Trouble) (title, text string, remedies []choice) {
	// A file can need two remedies, so each one adds to those chosen before.
	remedy := func(label string, change func(*meshio.Options)) {
		open := t.Open
		change(&open.Remedy)
		remedies = append(remedies, choice{label, func() { e.do(open) }})
	}
	switch d := t.Defect; d.Kind {
	case meshio.Holes:
		text = "Loopcube needs a closed surface. The rims are marked in red."
		remedy("Fill the holes", func(o *meshio.Options) { o.FillHoles = true })
	case meshio.Bodies, meshio.Cavity:
		text = "Each body is boxed in red. They can be meshed side by side, or wrapped into one if they touch or overlap."
		remedy("Keep them all", func(o *meshio.Options) { o.Body = meshio.All })
		remedy("Keep the largest", func(o *meshio.Options) { o.Body = meshio.Largest })
		for n := 2; n <= min(d.Count, mostBodies); n++ {
			remedy(fmt.Sprint("Keep body ", n), func(o *meshio.Options) { o.Body = n })
		}
		e.numberBodies()
	default:
		text = "Wrap builds a new, closed surface around it all. To keep the triangles as they are, repair the red places in a mesh editor."
	}
	if !t.Open.Remedy.Wrap {
		remedy("Wrap", func(o *meshio.Options) { o.Wrap = true })
	}
	return filepath.Base(t.Open.Path) + " needs mending", sentence(t.Defect.Summary) + "\n\n" + text, remedies
}

// mostBodies limits the buttons and the numbers; the command line can pick any body.
const mostBodies = 5

// numberBodies writes each body's number into the middle of its box.
func (e *Editor) numberBodies() {
	k, s, list := e.kit, e.scenes.shown, imgui.ForegroundDrawListViewportPtr()
	places := s.Trouble.Defect.Places
	for i, place := range places[:min(len(places), mostBodies)] {
		centre, inFront := e.view.project(s.Space.Middle(place))
		if corner := e.view.panes[0].at; inFront && centre.X > corner.X && centre.Y > corner.Y && e.dialog() == nil {
			label := fmt.Sprint(i + 1)
			list.AddCircleFilled(centre, k.Px(11), widget.Panel)
			list.AddTextVec2(centre.Sub(imgui.CalcTextSize(label).Mul(0.5)), widget.Bright, label)
		}
	}
}
