package ui

import (
	"fmt"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/core"
	"loopcube/core/hexmesh"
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

	// The O-grid of a face, which takes a search of the mesh to find.
	padding    hexmesh.Edit
	padded     *document.Volume
	paddedFace string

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
	if v.Fits(e.state) {
		h.built = hexOrder{} // Undo may return to it, after an edit of the grid that brought its own mesh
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
	e.gridTools()
	e.hexView(v)
	e.editList()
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
			widget.Text(widget.Dim, "") // as high as the verdict, so that nothing jumps
		} else if k.Button(widget.Button{Label: "Build", Width: imgui.ContentRegionAvail().X, Fill: widget.Accent}) {
			e.do(document.Build{Volume: true})
		}
		return
	}
	q := v.Mesh.Quality
	line := func(yes bool, ifSo, ifNot, figure, tip string) {
		if k.Verdict(yes); !yes {
			ifSo = ifNot
		}
		widget.Text(widget.Bright, ifSo)
		k.Tip(tip)
		imgui.SameLine()
		widget.AlignRight(imgui.CalcTextSize(figure).X)
		widget.Text(widget.Dim, figure)
	}
	line(q.Faithful, "Faithful", "Not faithful", grouped(len(v.Mesh.Cells))+" cells",
		"A faithful mesh has sound cells, stays within 0.5% of the model's diagonal from its surface, follows its sharp edges and has its volume.")
	line(q.Good, "Good", "Not good", fmt.Sprintf("%.2f%% poor cells", 100*q.Poor),
		"A good mesh is faithful, and at most 0.5% of its cells are poor: with a scaled Jacobian below 0.5, an aspect over 10, or a jump in volume over 5.")
	widget.Small(func() {
		if v.Mesh.Frame != "" {
			widget.Paragraph(widget.Dim, "Frame: "+v.Mesh.Frame+".")
		}
		for _, note := range v.Mesh.Notes {
			widget.Paragraph(widget.Dim, sentence(note))
		}
	})
	e.findings(v.Findings, &remedy{"Repair the cells at the place that you last went to, or else at the worst.", e.improveCells})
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
	if v != nil && k.Section("Look inside", false) {
		e.peelControls(v)
	}
}

func (e *Editor) peelControls(v *document.Volume) {
	k, cells := e.kit, &e.hexes.cells
	k.Checkbox("Singular edges", "Show where the cells do not meet as in a grid, through a model of glass.", &cells.Singular)
	imgui.SameLineV(0, k.Px(20))
	k.Checkbox("Poor cells only", "Hide all others.", &cells.OnlyPoor)
	const mostPeeled = 12
	layers := float32(cells.Peeled)
	k.Fact("Peel by layer", fmt.Sprint(cells.Peeled), "")
	if k.Slider("Peel by layer", "Take layers of cells off the boundary.", &layers, 0, mostPeeled) {
		cells.Peeled = int(layers + 0.5)
	}
	shown := "all cells"
	if cells.Hidden > 0 {
		shown = fmt.Sprintf("up to %.2f", cells.Bound(v))
	}
	k.Fact("Peel by quality", shown, "")
	k.Slider("Peel by quality", "Hide the cells with the best scaled Jacobian.", &cells.Hidden, 0, 1)
}

func (e *Editor) volumeFacts(v *document.Volume) {
	k, q := e.kit, v.Mesh.Quality
	k.Fact("Scaled Jacobian, least / mean", fmt.Sprintf("%.3f / %.3f", q.MinJacobian, q.MeanJacobian), "1 is a perfect box; 0 or less is inverted.")
	k.Fact("Hausdorff distance", fmt.Sprintf("%.2f%%", q.Hausdorff), "The largest gap to the model, as a share of its diagonal.")
	if q.HasSharp {
		k.Fact("Sharp edges followed", fmt.Sprintf("%.1f%%", 100*q.Sharp), "By length.")
	}
	k.Fact("Volume", fmt.Sprintf("%.2f%%", 100*q.Volume), "Of the mesh, as a share of the model's.")
	k.Fact("Taper", fmt.Sprintf("%.2f", q.Taper), "The least ratio of two parallel edges of one cell. Near 0, an edge vanishes.")
	k.Fact("Aspect", fmt.Sprintf("%.1f", q.Aspect), "The largest ratio of a cell's longest side to its shortest.")
	k.Fact("Jump", fmt.Sprintf("%.1f", q.Jump), "The largest ratio of the volumes of two neighbouring cells.")
	k.Fact("Non-orthogonality", fmt.Sprintf("%.1f°", v.NonOrthogonality), "The largest, as OpenFOAM's checkMesh defines it.")
	k.Fact("Irregular vertices", fmt.Sprintf("%.2f%%", 100*q.Irregular), "Vertices where the cells do not meet as in a grid.")
	k.Fact("Singular boundary vertices", grouped(q.Singular), "Those that are not in four quads of the boundary. A box has 8.")
	e.histogram(v.Histogram)
}
