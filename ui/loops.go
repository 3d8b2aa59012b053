package ui

import (
	"fmt"
	"slices"
	"strings"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/ui/internal/widget"
)

const recipe = "Take the Slice tool and cut across X, then Y, then Z: once through every hole, and once close by on either side of it. " +
	"A model without holes needs one slice of each. Hint shows a next step at any time."

func (e *Editor) loopsPanel() {
	k, structure := e.kit, e.state.Structure
	switch {
	case len(structure.Loops) == 0:
		k.Heading("Place loops by hand")
		widget.Paragraph(widget.Dim, recipe)
		e.button(e.hintCommand(), imgui.ContentRegionAvail().X, widget.Accent)
		widget.Paragraph(widget.Dim, "A checklist here then tells what is missing. You can also leave it all to Run.")
		return
	case structure.Valid():
		k.Heading("The loops form a polycube")
		e.button(e.runCommand(), imgui.ContentRegionAvail().X, widget.Accent)
	default:
		k.Heading("Not a polycube yet")
		k.Tip(recipe)
		half := widget.Share(2)
		e.button(e.hintCommand(), half, widget.Accent)
		imgui.SameLine()
		e.button(e.completeCommand(), half, 0)
	}
	e.checklist()
	open := k.Section("Level graphs", false)
	if k.Tip(levelTip); open {
		e.levelGraphs()
	}
	imgui.Separator()
	e.buttons(e.selectionCommands()...)
	e.loopList()
}

func (e *Editor) checklist() {
	k := e.kit
	for a := range mesh.Axis(3) {
		if !slices.ContainsFunc(e.state.Structure.Loops, func(l *loops.Loop) bool { return l.Axis == a }) {
			widget.Text(widget.Amber, fmt.Sprintf("There is no %v loop yet.", a))
			break
		}
	}
	for _, c := range e.state.Checklist() {
		k.Verdict(c.Faults == 0)
		imgui.BeginGroup()
		widget.Text(widget.Bright, c.Rule)
		if c.Faults > 0 {
			imgui.SetCursorPosY(imgui.CursorPosY() - k.Px(4))
			widget.Small(func() { widget.Paragraph(widget.Dim, c.Finding+" "+c.Advice) })
		}
		imgui.EndGroup()
	}
}

func loopTitle(l *loops.Loop, index int) string { return fmt.Sprintf("%v loop %d", l.Axis, index+1) }

func (e *Editor) loopList() {
	k, selected := e.kit, e.selectedLoop()
	for i, l := range e.state.Structure.Loops {
		at := imgui.CursorScreenPos()
		if imgui.SelectableBoolV(fmt.Sprint("##loop", i), l == selected, 0, widget.V(0, 0)) {
			e.tools.putDown()
			e.tools.selected = l
		}
		if k.Note(loopTitle(l, i), ""); imgui.IsItemHovered() {
			e.tools.listed.Loop = i
		}
		e.swatch(at.Add(k.V(2, 1)), l.Axis)
		widget.Anchored(at.Add(k.V(24, 0)), widget.V(0, 0), widget.Bright, loopTitle(l, i))
		if l.Pinned {
			widget.Anchored(widget.V(imgui.ItemRectMax().X-k.Px(8), at.Y), widget.V(1, 0), widget.Amber, "pinned")
		}
	}
}

// indexOf finds a loop even if it has been pinned since, which copies all but its steps.
func indexOf(s *document.State, loop *loops.Loop) int {
	if s == nil || loop == nil {
		return -1
	}
	return slices.IndexFunc(s.Structure.Loops, func(l *loops.Loop) bool { return &l.Steps[0] == &loop.Steps[0] })
}

// selectedLoop returns a loop of the current state, or nil.
func (e *Editor) selectedLoop() *loops.Loop {
	if i := indexOf(e.state, e.tools.selected); i >= 0 {
		return e.state.Structure.Loops[i]
	}
	return nil
}

func (e *Editor) deleteLoop(loop *loops.Loop) {
	broken, err := e.state.Breaks(loop)
	if err != nil {
		e.do(document.Report{Err: err})
		return
	}
	remove := e.doing(document.DeleteLoop{Loop: loop})
	if len(broken) == 0 {
		remove()
		return
	}
	lines := []string{"Without this loop the others no longer form a polycube:", ""}
	for _, c := range broken {
		lines = append(lines, "•  "+c.Finding)
	}
	lines = append(lines, "", "There will be no segmentation until you add other loops, press Complete, or undo.")
	e.ask("Delete a loop that is needed?", strings.Join(lines, "\n"), choice{"Delete anyway", remove}, choice{"Keep it", nil})
}
