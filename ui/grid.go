package ui

import (
	"fmt"
	"slices"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/core/hexmesh"
	"loopcube/core/mesh"
	"loopcube/ui/internal/scene"
	"loopcube/ui/internal/widget"
)

// gridCommands returns the tools that work on the hex mesh.
func (e *Editor) gridCommands() []command {
	offer := func(label, keys string, key imgui.Key, tip string, held bool, t tool) command {
		return newCommand(label, keys, key, e.state != nil && e.state.Segmentation != nil, func() { e.takeUpForGrid(t) }).
			explained(tip).checked(held && e.meshes.subject == scene.HexMesh)
	}
	return []command{
		offer("Edit faces", "", 0, "Click a face to name it, or to give it a size, rows, an O-grid or wall layers.", inHand[*selectTool](e), &selectTool{}),
		offer("Edit sheets", "M", imgui.KeyM, "Click an edge to set the cells across its sheet, grade them, or collapse it.", inHand[*sheetTool](e), &sheetTool{}),
		offer("Refine a box", "Q", imgui.KeyQ, "Drag out a box in which the cells are smaller.", inHand[*boxTool](e), &boxTool{selected: -1}),
	}
}

func (e *Editor) takeUpForGrid(t tool) {
	e.tools.inHand, e.meshes.subject, e.tab, e.hexes.cells.Apart = t, scene.HexMesh, meshesTab, 0
}

func (e *Editor) gridTools() {
	commands := e.gridCommands()
	imgui.PushStyleVarX(imgui.StyleVarItemSpacing, e.kit.Px(4))
	defer imgui.PopStyleVar()
	width := widget.Share(len(commands))
	for i, c := range commands {
		var fill widget.Colour
		if c.Checked {
			fill = widget.Accent
		}
		if i > 0 {
			imgui.SameLine()
		}
		e.button(c, width, fill)
	}
}

// editList has a line for each box and each edit of the grid.
func (e *Editor) editList() {
	s, v := e.hexDraft(), e.doc.Products().Volume
	if len(s.Refine)+len(s.Edits) == 0 || !e.kit.Section("Edits", true) {
		return
	}
	for i, r := range slices.Clone(s.Refine) {
		switch clicked, removed := e.editLine(fmt.Sprint("box ", i+1), fmt.Sprintf("Box with an edge length of %.4g", r.Size)); {
		case clicked:
			e.takeUpForGrid(&boxTool{selected: i})
			e.flyTo([]mesh.Vec{r.Min, r.Max})
		case removed:
			s.Refine, e.hexes.edited = slices.Delete(s.Refine, i, i+1), true
		}
	}
	if !v.Fits(e.state) || len(s.Edits) != len(v.Edits) {
		return
	}
	for i, text := range v.Edits {
		switch clicked, removed := e.editLine(fmt.Sprint("edit ", i+1), text); {
		case clicked:
			e.flyTo([]mesh.Vec{v.Settings.Edits[i].At})
		case removed:
			s.Edits, e.hexes.edited = slices.Delete(s.Edits, i, i+1), true
		}
	}
}

// improveCells repairs the hex mesh at a place.
func (e *Editor) improveCells(at mesh.Vec) {
	e.do(document.EditGrid{Edit: hexmesh.Edit{Kind: hexmesh.EditImprove, At: at}})
}

// improveLoops searches the segmentation round a place for more detail.
func (e *Editor) improveLoops(at mesh.Vec) {
	const reach = 0.12 // of the diagonal
	lo, hi := e.state.Bounds()
	e.do(document.Rework{At: at, Radius: reach * lo.Dist(hi)})
}

// offerLoops asks before a repair that the cells alone could not make goes on to change the loops.
func (e *Editor) offerLoops() {
	at := e.doc.Stuck()
	if at == nil || e.dialog() != nil {
		return
	}
	e.doc.Do(document.Dismiss{})
	e.ask("Change the loops there?", "No change of the cells is better at this place. A search of the segmentation there may help. "+
		"It changes the loops, and the mesh is made anew. Undo brings them back.",
		choice{"Search", func() { e.improveLoops(*at) }}, choice{"Cancel", nil})
}

func (e *Editor) editLine(name, text string) (clicked, removed bool) {
	k, width := e.kit, e.kit.Px(68)
	imgui.PushStyleVarY(imgui.StyleVarFramePadding, k.Px(2))
	defer imgui.PopStyleVar()
	room := imgui.ContentRegionAvail().X - width - imgui.CurrentStyle().ItemSpacing().X
	clicked = k.Button(widget.Button{Label: "Go to " + name, Text: widget.Elide(text, room-k.Px(16)), Tip: text + ". Click to go there.", Width: room})
	imgui.SameLine()
	return clicked, k.Button(widget.Button{Label: "Remove " + name, Text: "Remove", Width: width, Disabled: !e.editable()})
}
