package ui

import (
	"fmt"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/core/mesh"
	"loopcube/core/primal"
	"loopcube/core/surfacemap"
	"loopcube/ui/internal/scene"
	"loopcube/ui/internal/widget"
)

// meshes is the state of the panel for the map, the quads and the hexes.
type meshes struct {
	subject    scene.Subject
	resolution document.Resolution
	mapped     *primal.Segmentation // the last whose map the morph slider asked for
}

func defaultMeshes() meshes {
	return meshes{
		resolution: document.Resolution{Quads: surfacemap.DefaultQuads},
	}
}

func (e *Editor) meshesPanel() {
	k, m, products := e.kit, &e.meshes, e.doc.Products()
	if e.state.Segmentation == nil {
		widget.Paragraph(widget.Dim, "A texture map, a quad mesh and a hex mesh can be made once the model is segmented. Press Run first.")
		return
	}
	imgui.PushStyleVarX(imgui.StyleVarItemSpacing, k.Px(4))
	chosen := widget.Segments(k, &m.subject, "Patches", "Map", "Quads", "Hexes")
	imgui.PopStyleVar()
	if chosen {
		e.tools.putDown()
	}
	switch m.subject {
	case scene.Segmentation:
		widget.Paragraph(widget.Dim, "Map shows the polycube map as a checkerboard. Quads and Hexes show the meshes that it gives. "+
			"Each is built when you choose it, and is in the Export menu.")
	case scene.HexMesh:
		e.hexPanel()
	default:
		k.Integer("Quads, about", "Each square of the checkerboard is one quad.", &m.resolution.Quads, 6, 2_000_000)
		mapping := products.Mapping
		if e.buildButton(chosen && mapping == nil, mapping != nil && mapping.Asked == m.resolution.Quads); mapping != nil {
			e.mappingFacts(mapping)
			e.buttons(e.exportAs(0, "Export atlas…"), e.exportAs(2, "Export quads…"))
		}
	}
}

// exportAs returns the command for one of meshOutputs, as a button.
func (e *Editor) exportAs(index int, label string) command {
	c := e.exportCommands(meshOutputs())[index]
	c.Label, c.Keys = label, ""
	return c
}

// buildButton shows only while the product is missing or has another resolution.
func (e *Editor) buildButton(now, current bool) {
	if current {
		return
	}
	b := widget.Button{Label: "Build", Width: imgui.ContentRegionAvail().X, Fill: widget.Accent, Disabled: e.activity.Name != ""}
	if e.kit.Button(b) || now && !e.activity.Locked {
		e.do(document.Build{Resolution: e.meshes.resolution})
	}
}

func (e *Editor) mappingFacts(m *document.Mapping) {
	k := e.kit
	k.Fact("Quads", grouped(len(m.Quads.Quads)), "")
	k.Fact("Angle distortion", fmt.Sprintf("%.3f", m.Distortion.Angle), "1 means that the map keeps all angles.")
	k.Fact("Area distortion", fmt.Sprintf("%.3f", m.Distortion.Area), "1 means that the map keeps all areas.")
	k.Fact("Sharp edges followed", fmt.Sprintf("%.1f%%", 100*m.Quads.Sharp), "By length. More quads follow more of them.")
	k.Fact("Flipped triangles", grouped(m.Distortion.Flipped), "")
}

// halfCut opens a model toward the home view.
var halfCut = scene.Cut{Axis: mesh.Z, Hide: 0.5}

func (e *Editor) cutControls() {
	k, cut := e.kit, &e.view.cut
	imgui.PushStyleVarX(imgui.StyleVarItemSpacing, k.Px(4))
	defer imgui.PopStyleVar()
	width := widget.Share(4)
	for a := range mesh.Axis(3) {
		on := cut.Hide > 0 && cut.Axis == a
		b := widget.Button{Label: "Cut " + a.String(), Tip: "Look inside. Click again to close the cut.", Width: width}
		if on {
			b.Fill = widget.Accent
		}
		switch pressed := k.Button(b); {
		case pressed && on:
			cut.Hide = 0
		case pressed:
			cut.Axis, cut.Hide = a, 0.5
		}
		imgui.SameLine()
	}
	e.button(newCommand("Flip", "", 0, cut.Hide > 0, func() { cut.Flip = !cut.Flip }).explained("Keep the other side."), width, 0)
	if cut.Hide > 0 {
		k.Slider("Cutting plane", "Move the cutting plane.", &cut.Hide, 0.001, 1)
	}
}

// morphSlider floats over the legend. Moving it builds the polycube map, if there is none.
func (e *Editor) morphSlider(corner imgui.Vec2) {
	k, v, m := e.kit, &e.view, &e.meshes
	if e.state == nil || e.state.Segmentation == nil || m.subject > scene.Checkerboard || !inHand[*selectTool](e) || e.activity.Locked || e.doc.Trouble() != nil {
		v.morph = 0
		return
	}
	imgui.PushStyleVarVec2(imgui.StyleVarWindowPadding, k.V(9, 4))
	imgui.PushStyleVarY(imgui.StyleVarFramePadding, 0)
	k.Card(widget.Card{Name: "morph", At: corner.Add(k.V(14, -38)), Pivot: widget.V(0, 1)}, func() {
		widget.Small(func() {
			widget.Text(widget.Dim, "Model")
			imgui.SameLine()
			k.Track("Morph", "Morph the model into its polycube.", &v.morph, k.Px(110))
			imgui.SameLine()
			widget.Text(widget.Dim, "Polycube")
		})
	})
	imgui.PopStyleVarV(2)
	switch seg := e.state.Segmentation; {
	case v.morph == 0:
		m.mapped = nil
	case e.doc.Products().Mapping != nil:
	case m.mapped != seg:
		m.mapped = seg
		e.do(document.Build{Resolution: m.resolution})
	case e.doc.Activity().Name == "": // it failed, or was stopped
		v.morph = 0
	}
}
