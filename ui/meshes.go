package ui

import (
	"fmt"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/core/hexmesh"
	"loopcube/core/primal"
	"loopcube/core/surfacemap"
	"loopcube/ui/internal/scene"
	"loopcube/ui/internal/widget"
)

// meshes is the state of the panel for the map, the quads and the hexes.
type meshes struct {
	subject    scene.Subject
	resolution document.Resolution
	cut        scene.Cut
	cells      scene.Cells
	mapped     *primal.Segmentation // the last whose map the morph slider asked for
}

func defaultMeshes() meshes {
	return meshes{
		resolution: document.Resolution{Quads: surfacemap.DefaultQuads, Cells: hexmesh.DefaultCells},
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
		k.Integer("Cells, about", "More cells follow the model better, and take longer.", &m.resolution.Cells, 1, 2_000_000)
		v := products.Volume
		if e.buildButton(true, chosen && v == nil, v != nil && v.Asked == m.resolution.Cells); v != nil {
			e.volumeFacts(v)
			e.cutControls()
			e.buttons(e.exportAs(3, "Export hexes…"))
		}
	default:
		k.Integer("Quads, about", "Each square of the checkerboard is one quad.", &m.resolution.Quads, 6, 2_000_000)
		mapping := products.Mapping
		if e.buildButton(false, chosen && mapping == nil, mapping != nil && mapping.Asked == m.resolution.Quads); mapping != nil {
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
func (e *Editor) buildButton(volume, now, current bool) {
	if current {
		return
	}
	b := widget.Button{Label: "Build", Width: imgui.ContentRegionAvail().X, Fill: widget.Accent, Disabled: e.activity.Name != ""}
	if e.kit.Button(b) || now && !e.activity.Locked {
		e.do(document.Build{Volume: volume, Resolution: e.meshes.resolution})
	}
}

func (e *Editor) mappingFacts(m *document.Mapping) {
	k := e.kit
	k.Fact("Quads", grouped(len(m.Quads.Quads)), "")
	k.Fact("Angle distortion", fmt.Sprintf("%.3f", m.Distortion.Angle), "1 means that the map keeps all angles.")
	k.Fact("Area distortion", fmt.Sprintf("%.3f", m.Distortion.Area), "1 means that the map keeps all areas.")
	k.Fact("Flipped triangles", grouped(m.Distortion.Flipped), "")
}

func (e *Editor) volumeFacts(v *document.Volume) {
	k, q := e.kit, v.Mesh.Quality
	if v.Inverted != nil {
		widget.Paragraph(widget.Bad, fmt.Sprintf("%d cells are inverted, at the red dots. Solvers refuse this mesh: try more cells, or other loops.", v.Inverted.Count))
	}
	k.Fact("Cells", grouped(len(v.Mesh.Cells)), "")
	k.Fact("Scaled Jacobian, least / mean", fmt.Sprintf("%.3f / %.3f", q.MinJacobian, q.MeanJacobian), "1 is a perfect box; 0 or less is inverted.")
	k.Fact("Irregular vertices", fmt.Sprintf("%.1f%%", 100*q.Irregular), "Vertices where the cells do not meet as in a grid.")
	k.Fact("Hausdorff distance", fmt.Sprintf("%.2f%%", q.Hausdorff), "The largest gap to the model, as a share of its diagonal.")
	e.histogram(v.Jacobians)
}

func (e *Editor) cutControls() {
	k, cut := e.kit, &e.meshes.cut
	if widget.Segments(k, &cut.Axis, "Cut X", "Cut Y", "Cut Z") && cut.Hide == 0 {
		cut.Hide = 0.5
	}
	k.Fact("Cutting plane", fmt.Sprintf("hides %.0f%%", 100*cut.Hide), "")
	k.Slider("Cutting plane", "Move the cutting plane to look inside.", &cut.Hide, 0, 1)
	k.Checkbox("Keep the other side", "", &cut.Flip)
}

// morphSlider floats over the legend. Moving it builds the polycube map, if there is none.
func (e *Editor) morphSlider(corner imgui.Vec2) {
	k, v, m := e.kit, &e.view, &e.meshes
	if e.state == nil || e.state.Segmentation == nil || m.subject > scene.Checkerboard || !inHand[*selectTool](e) || e.activity.Locked || e.doc.Trouble() != nil {
		v.morph = 0
		return
	}
	imgui.PushStyleVarVec2(imgui.StyleVarWindowPadding, k.V(9, 4))
	k.Card(widget.Card{Name: "morph", At: corner.Add(k.V(14, -38)), Pivot: widget.V(0, 1)}, func() {
		widget.Small(func() {
			widget.Text(widget.Dim, "Model")
			imgui.SameLine()
			k.Track("Morph", "Morph the model into its polycube.", &v.morph, k.Px(110))
			imgui.SameLine()
			widget.Text(widget.Dim, "Polycube")
		})
	})
	imgui.PopStyleVar()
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
