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
	if title, text := e.details(); title != "" {
		k.Card(card, func() {
			k.Bold(16, func() { widget.Text(widget.Bright, title) })
			widget.Text(widget.Dim, text)
		})
	}
}

func (e *Editor) details() (title, text string) {
	s, t := e.scenes.shown, &e.tools
	if p := e.doc.Preview(); p != nil {
		return e.previewDetails(p)
	}
	switch found := t.found; {
	case found.Corner >= 0:
		seg := s.State.Segmentation
		p := seg.Mesh.Points[seg.Corners[found.Corner].Vertex]
		advice := "Drag it on the model to move it."
		if s.State.Slides(found.Corner) {
			advice = "Drag it along its edge on the model."
		}
		return fmt.Sprint("Corner ", found.Corner), fmt.Sprintf("At (%.5g, %.5g, %.5g)\n%s", p[0], p[1], p[2], advice)
	case found.Loop >= 0:
		structure, crossings := s.State.Structure, 0
		for _, g := range structure.Segments {
			if int(g.Loop) == found.Loop && g.From >= 0 {
				crossings++
			}
		}
		l, role := structure.Loops[found.Loop], "Click to select it."
		if l.Pinned {
			role = "Pinned. " + role
		}
		if structure.Valid() && !structure.Removable(found.Loop) {
			role = "The polycube needs it.\n" + role
		}
		return loopTitle(l, found.Loop), fmt.Sprintf("%d crossings\n%s", crossings, role)
	case found.Patch >= 0:
		facts := s.Patches[found.Patch]
		return fmt.Sprintf("Patch %d, facing %v", found.Patch, s.State.Segmentation.Patches[found.Patch].Label),
			fmt.Sprintf("Fidelity %.3f\n%.1f%% of the surface", facts.Fidelity, 100*facts.Share)
	}
	return "", ""
}

func (e *Editor) previewDetails(p *document.Preview) (title, text string) {
	axis, structure := p.Stroke.Axis.String(), e.state.Structure
	switch {
	case p.Loop == nil && structure.Valid():
		return "No " + axis + " loop here", "None through this place keeps the polycube valid."
	case p.Loop == nil:
		return "No " + axis + " loop here", "Try where the surface does not face " + axis + "."
	case structure.Valid():
		text = "The polycube stays valid."
	case p.Faults == 0:
		text = "This one completes the polycube."
	case p.Faults < len(structure.Faults()):
		text = fmt.Sprintf("It takes the faults from %d to %d.", len(structure.Faults()), p.Faults)
	default: // faults multiply on the way to a valid structure, so more of them is no warning
		text = "More loops are needed after it."
	}
	return "New " + axis + " loop", text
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
		text = "Loopcube segments one closed surface at a time. Each is boxed in red."
		remedy("Keep the largest", func(o *meshio.Options) { o.Body = meshio.Largest })
		for n := 2; n <= min(d.Count, mostBodies); n++ {
			remedy(fmt.Sprint("Keep body ", n), func(o *meshio.Options) { o.Body = n })
		}
		e.numberBodies()
	default:
		text = "This cannot be mended without guessing. Repair the red places in a mesh editor such as MeshLab or Blender."
	}
	return filepath.Base(t.Open.Path) + " needs mending", sentence(t.Defect.Summary) + "\n\n" + text, remedies
}

// mostBodies limits the buttons and the numbers; the command line can pick any body.
const mostBodies = 8

// numberBodies writes each body's number into the middle of its box.
func (e *Editor) numberBodies() {
	k, s, p, list := e.kit, e.scenes.shown, &e.view.panes[0], imgui.ForegroundDrawListViewportPtr()
	places := s.Trouble.Defect.Places
	for i, place := range places[:min(len(places), mostBodies)] {
		at, inFront := e.view.camera.Project(s.Space.Middle(place), point(p.size))
		if inFront && at.X > 0 && at.Y > 0 && e.dialog() == nil {
			centre, label := p.at.Add(widget.V(float32(at.X), float32(at.Y))), fmt.Sprint(i+1)
			list.AddCircleFilled(centre, k.Px(11), widget.Panel)
			list.AddTextVec2(centre.Sub(imgui.CalcTextSize(label).Mul(0.5)), widget.Bright, label)
		}
	}
}
