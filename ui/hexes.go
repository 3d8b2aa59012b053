package ui

import (
	"fmt"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/core"
	"loopcube/core/primal"
	"loopcube/ui/internal/scene"
	"loopcube/ui/internal/widget"
)

// hexes is the state of the panel for the hex mesh.
type hexes struct {
	cells scene.Cells
	face  string // selected; empty for none

	// What has been asked for once. It is not asked for again if it failed, or was stopped.
	built   hexOrder
	blocked *document.Volume
	opened  bool // the cut has been set to show a hidden inside

	draft  core.HexSettings // while the user types
	edited bool
	export hexExport
}

type hexOrder struct {
	segmentation *primal.Segmentation
	settings     *core.HexSettings
}

// followHexes keeps the hex mesh up to date while it is the subject.
func (e *Editor) followHexes() {
	h, v := &e.hexes, e.doc.Products().Volume
	if e.meshes.subject != scene.HexMesh || e.state == nil || e.state.Segmentation == nil || e.activity.Locked {
		h.built = hexOrder{}
		return
	}
	wantsBlocks := h.cells.Colouring == scene.CellsByBlock
	switch order := (hexOrder{e.state.Segmentation, e.state.Hex}); {
	case !v.Fits(e.state) && order != h.built:
		h.built = order
		e.doc.Do(document.Build{Volume: true})
	case v.Fits(e.state) && wantsBlocks && v.BlockOf == nil && v != h.blocked:
		h.blocked = v
		e.doc.Do(document.FindBlocks{})
	}
	if hollow := v != nil && v.Settings.Outside != nil; hollow != h.opened {
		if h.opened = hollow; hollow && e.view.cut.Hide == 0 {
			e.view.cut = halfCut
		}
	}
}

func (e *Editor) hexPanel() {
	k, v := e.kit, e.doc.Products().Volume
	e.verdict(v)
	e.hexView(v)
	if v != nil && k.Section("Faces", true) {
		e.faceList(v)
	}
	e.hexSettings()
	if v != nil && !v.Draft && k.Section("Measures", false) {
		e.volumeFacts(v)
	}
	if k.Section("Files", true) {
		e.hexFiles()
	}
}

// verdict says first of all whether the mesh can be trusted.
func (e *Editor) verdict(v *document.Volume) {
	k := e.kit
	if !v.Fits(e.state) {
		if e.activity.Name != "" {
			widget.Text(widget.Dim, "Building the mesh…")
		} else if k.Button(widget.Button{Label: "Build", Width: imgui.ContentRegionAvail().X, Fill: widget.Accent}) {
			e.do(document.Build{Volume: true})
		}
		return
	}
	faithful := v.Mesh.Quality.Faithful && v.Inverted == nil
	if k.Verdict(faithful); faithful {
		widget.Text(widget.Bright, "Faithful to the model")
	} else {
		widget.Text(widget.Bright, "Not faithful")
	}
	k.Tip("A faithful mesh has sound cells, stays within the tolerance of the surface, follows its sharp edges and has its volume.")
	cells := grouped(len(v.Mesh.Cells)) + " cells"
	imgui.SameLine()
	widget.AlignRight(imgui.CalcTextSize(cells).X)
	widget.Text(widget.Dim, cells)
	e.findings(v.Findings)
}

func cellColouringNames() []string {
	return []string{"Cells by label", "Cells by face", "Cells by quality", "Cells by block"}
}

func (e *Editor) hexView(v *document.Volume) {
	k, cells := e.kit, &e.hexes.cells
	imgui.PushStyleVarX(imgui.StyleVarItemSpacing, k.Px(4))
	widget.Segments(k, &cells.Colouring, "By label", "By face", "Quality", "Blocks")
	imgui.PopStyleVar()
	if cells.Colouring != scene.CellsByBlock {
		cells.Apart = 0
	} else if v != nil && v.BlockOf != nil {
		k.Fact("Pull the blocks apart", grouped(v.Blocks)+" in all", "Each block is a structured grid, as in a Plot3D file.")
		k.Slider("Pull apart", "", &cells.Apart, 0, 1)
	}
	e.cutControls()
}

func (e *Editor) volumeFacts(v *document.Volume) {
	k, q := e.kit, v.Mesh.Quality
	k.Fact("Scaled Jacobian, least / mean", fmt.Sprintf("%.3f / %.3f", q.MinJacobian, q.MeanJacobian), "1 is a perfect box; 0 or less is inverted.")
	k.Fact("Hausdorff distance", fmt.Sprintf("%.2f%%", q.Hausdorff), "The largest gap to the model, as a share of its diagonal.")
	k.Fact("Sharp edges followed", fmt.Sprintf("%.1f%%", 100*q.Sharp), "By length.")
	k.Fact("Volume", fmt.Sprintf("%.2f%%", 100*q.Volume), "Of the mesh, as a share of the model's.")
	k.Fact("Taper", fmt.Sprintf("%.3f", q.Taper), "The least ratio of two parallel edges of one cell. Near 0, an edge vanishes.")
	k.Fact("Irregular vertices", fmt.Sprintf("%.1f%%", 100*q.Irregular), "Vertices where the cells do not meet as in a grid.")
	e.histogram(v.Histogram)
}
