package ui

import (
	"fmt"
	"slices"

	"github.com/AllenDang/cimgui-go/imgui"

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
	s := e.hexDraft()
	if len(s.Refine) == 0 || !e.kit.Section("Edits", true) {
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
