package ui

import (
	"cmp"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/core"
	"loopcube/core/mesh"
	"loopcube/ui/internal/widget"
)

// command is something that a menu, a button and a key can all do.
type command struct {
	widget.Item
	key imgui.Key // with its modifiers; 0 for none
	run func()
}

func newCommand(label, keys string, key imgui.Key, enabled bool, run func()) command {
	return command{widget.Item{Label: label, Keys: keys, Disabled: !enabled}, key, run}
}

func (c command) explained(tip string) command {
	c.Tip = tip
	return c
}

func (c command) checked(on bool) command {
	c.Checked = on
	return c
}

func toggle(label, keys string, key imgui.Key, value *bool) command {
	return newCommand(label, keys, key, true, func() { *value = !*value }).checked(*value)
}

func (e *Editor) doing(a document.Action) func() { return func() { e.do(a) } }

// editable reports whether the document takes edits now.
func (e *Editor) editable() bool { return e.state != nil && !e.activity.Locked }

func (e *Editor) items(commands ...command) {
	for _, c := range commands {
		if e.kit.Item(c.Item) {
			c.run()
		}
	}
}

// buttons draws commands side by side, filling the line.
func (e *Editor) buttons(commands ...command) {
	width := widget.Share(len(commands))
	for i, c := range commands {
		if i > 0 {
			imgui.SameLine()
		}
		e.button(c, width, 0)
	}
}

func (c command) button(width float32, fill widget.Colour) widget.Button {
	if c.Keys != "" {
		c.Tip += " (" + c.Keys + ")"
	}
	return widget.Button{Label: c.Label, Tip: c.Tip, Width: width, Fill: fill, Disabled: c.Disabled}
}

func (e *Editor) button(c command, width float32, fill widget.Colour) {
	if e.kit.Button(c.button(width, fill)) {
		c.run()
	}
}

func (e *Editor) openCommand() command {
	return newCommand("Open…", "Ctrl+O", imgui.ModCtrl|imgui.KeyO, true, e.browseToOpen)
}

func (e *Editor) saveCommands() []command {
	return []command{
		newCommand("Save", "Ctrl+S", imgui.ModCtrl|imgui.KeyS, e.state != nil, func() { e.save(nil) }),
		newCommand("Save as…", "Ctrl+Shift+S", imgui.ModCtrl|imgui.ModShift|imgui.KeyS, e.state != nil, func() { e.saveAs(nil) }),
	}
}

func (e *Editor) quitCommand() command {
	return newCommand("Quit", "Ctrl+Q", imgui.ModCtrl|imgui.KeyQ, true, e.Quit)
}

func (e *Editor) helpCommand() command {
	return newCommand("Guide and keys", "F1", imgui.KeyF1, true, func() { e.dialogs.help = true })
}

func (e *Editor) historyCommands() (undo, redo command) {
	back, forth := e.doc.Steps()
	return newCommand("Undo", "Ctrl+Z", imgui.ModCtrl|imgui.KeyZ, back != "" || e.activity.Name != "", e.doing(document.Undo{})).explained("Take back: " + cmp.Or(back, e.activity.Name, "nothing")),
		newCommand("Redo", "Ctrl+Y", imgui.ModCtrl|imgui.KeyY, forth != "", e.doing(document.Redo{})).explained("Do again: " + cmp.Or(forth, "nothing"))
}

// toolCommands returns the tools in the toolbar's order.
func (e *Editor) toolCommands() []command {
	offer := func(label, keys string, key imgui.Key, tip string, held bool, run func()) command {
		return newCommand(label, keys, key, e.state != nil, run).explained(tip).checked(held)
	}
	commands := []command{
		offer("Select", "S", imgui.KeyS, "Click a loop to select it. Drag a loop or a corner to move it.", inHand[*selectTool](e), e.tools.putDown),
		offer("Slice", "W", imgui.KeyW, "Add every ring of a plane with one click. X, Y and Z then choose its axis.", inHand[*sliceTool](e),
			func() { e.takeUpForLoops(&sliceTool{}) }),
	}
	adding, _ := e.tools.inHand.(*loopTool)
	for a := range mesh.Axis(3) {
		name := a.String()
		commands = append(commands, offer("Add "+name+" loop", name, imgui.KeyX+imgui.Key(a), "Add one loop across the "+name+" axis at each click.",
			adding != nil && adding.axis == a, func() {
				if t, ok := e.tools.inHand.(*sliceTool); ok && imgui.IsKeyPressedBool(imgui.KeyX+imgui.Key(a)) {
					t.axis = a
				} else {
					e.takeUpForLoops(&loopTool{axis: a})
				}
			}))
	}
	return append(commands,
		offer("Paint", "R", imgui.KeyR, "Say which way a face, or a brushed area, should face.", inHand[*paintTool](e), func() { e.takeUp(&paintTool{size: 0.4}) }),
		offer("Curves", "V", imgui.KeyV, "Mark sharp curves as to be kept or ignored.", inHand[*curveTool](e), func() {
			e.takeUp(&curveTool{core.CurveKept})
			e.settings.Layers.Sharp = true
		}),
		offer("Detail", "D", imgui.KeyD, "Search one neighbourhood for more detail, or less.", inHand[*detailTool](e), func() { e.takeUp(&detailTool{size: 0.6}) }),
		offer("Axes", "A", imgui.KeyA, "Turn the polycube's axes, or let them follow the part.", inHand[*axesTool](e), func() { e.takeUp(&axesTool{}) }),
	)
}

func (e *Editor) takeUpForLoops(t tool) {
	e.takeUp(t)
	e.settings.Layers.Loops, e.tab = true, loopsTab
}

func (e *Editor) selectionCommands() []command {
	loop := e.selectedLoop()
	usable, pinned, verb := loop != nil && e.editable(), loop != nil && loop.Pinned, "Pin"
	if pinned {
		verb = "Unpin"
	}
	return []command{
		newCommand(verb, "P", imgui.KeyP, usable, e.doing(document.PinLoop{Loop: loop, Pinned: !pinned})).
			explained("The optimizer keeps pinned loops as they are."),
		newCommand("Delete", "Del", imgui.KeyDelete, usable, func() { e.deleteLoop(loop) }).explained("Remove the selected loop."),
		newCommand("Clear all", "", 0, e.editable() && len(e.state.Structure.Loops) > 0, e.doing(document.ClearLoops{})).
			explained("Remove every loop. Undo brings them back."),
	}
}

func (e *Editor) runCommand() command {
	if e.activity.Running {
		return newCommand("Pause", "Space", imgui.KeySpace, true, e.doing(document.Cancel{})).explained("Stop, and keep the best result so far.")
	}
	return newCommand("Run", "Space", imgui.KeySpace, e.editable(), func() {
		e.takeUp(&selectTool{})
		e.do(document.Run{})
		e.tab = optimizeTab
	}).explained("Improve the loops until nothing better turns up. Finds a start first if there is none.")
}

func (e *Editor) growCommand() command {
	return newCommand("Grow from a cube", "G", imgui.KeyG, e.editable(), func() {
		e.takeUp(&selectTool{})
		e.do(document.Grow{})
		e.tab, e.settings.Layers.Loops = optimizeTab, true
	}).explained("Watch the loops evolve from the simplest polycube. Run is quicker, and often fits a little better.")
}

func (e *Editor) searchCommands() []command {
	return []command{
		newCommand("Initialize", "I", imgui.KeyI, e.editable(), e.doing(document.Initialize{})).
			explained("Find a fresh starting structure. Pinned loops stay."),
		newCommand("Step", "N", imgui.KeyN, e.editable(), e.doing(document.Step{})).explained("Evolve one generation."),
		newCommand("Reset", "", 0, e.state != nil && len(e.state.Search.Timeline) > 0, e.doing(document.Reset{})).
			explained("Go back to the loops from before the optimizer ran."),
	}
}

func (e *Editor) completeCommand() command {
	partial := e.editable() && !e.state.Structure.Valid() && len(e.state.Structure.Loops) > 0
	return newCommand("Complete", "C", imgui.KeyC, partial, e.doing(document.Complete{})).
		explained("Add the missing loops automatically, keeping yours where possible.")
}

func (e *Editor) hintCommand() command {
	return newCommand("Hint", "J", imgui.KeyJ, e.editable() && !e.state.Structure.Valid(), func() { e.takeUpForLoops(&hintTool{}) }).
		explained("Show the next loop to add, move or delete. One click accepts it.")
}

func (e *Editor) cameraCommands() []command {
	return []command{
		newCommand("Frame all", "F", imgui.KeyF, true, e.view.frameAll).explained("Bring the whole model into view."),
		newCommand("Home view", "H", imgui.KeyH, true, e.view.home),
		toggle("Orthographic", "O", imgui.KeyO, &e.settings.Orthographic),
	}
}

func (e *Editor) axisViewCommands() (commands []command) {
	for l := range mesh.Label(6) {
		commands = append(commands, newCommand("From "+l.String(), string(rune('1'+l)), imgui.Key1+imgui.Key(l), true,
			func() { e.view.lookFrom(l.Vec()) }))
	}
	return commands
}

func (e *Editor) layerCommands() []command {
	l := &e.settings.Layers
	return []command{
		toggle("Loop ribbons", "L", imgui.KeyL, &l.Loops).explained("The dark side of a ribbon faces the positive end of its axis."),
		toggle("Paths", "T", imgui.KeyT, &l.Paths).explained("The borders between patches: the polycube's edges."),
		toggle("Flat paths too", "", 0, &l.FlatPaths).explained("Also the borders between patches that face the same way."),
		toggle("Corners", "K", imgui.KeyK, &l.Corners).explained("The polycube's vertices. Drag one to move it."),
		toggle("Sharp curves and losses", "U", imgui.KeyU, &l.Sharp).explained("The model's sharp curves, and in red what the patches do not follow."),
		toggle("Mesh edges", "E", imgui.KeyE, &l.Edges),
		toggle("Polycube beside the model", "B", imgui.KeyB, &l.Polycube),
	}
}

// keysFree reports whether no dialog, menu or field has the keys.
func (e *Editor) keysFree() bool {
	return !imgui.CurrentIO().WantTextInput() && e.dialog() == nil && !imgui.IsPopupOpenStrV("", imgui.PopupFlagsAnyPopup)
}

// shortcuts runs the command of the key that was pressed.
func (e *Editor) shortcuts() {
	if !e.keysFree() {
		return
	}
	undo, redo := e.historyCommands()
	remove := e.selectionCommands()[1]
	redoToo := redo
	redoToo.key, remove.key = imgui.ModCtrl|imgui.ModShift|imgui.KeyZ, imgui.KeyBackspace
	for _, group := range [][]command{
		{e.openCommand(), e.quitCommand(), e.helpCommand(), undo, redo, redoToo, remove, e.runCommand(), e.completeCommand()},
		{newCommand("", "", imgui.KeyEscape, true, e.escape), e.growCommand(), e.hintCommand()},
		e.exportCommands(resultOutputs()[:1]), e.saveCommands(), e.toolCommands(), e.gridCommands(), e.selectionCommands(), e.searchCommands(),
		e.cameraCommands(), e.axisViewCommands(), e.layerCommands(),
	} {
		for _, c := range group {
			if c.key != 0 && !c.Disabled && imgui.IsKeyChordPressed(imgui.KeyChord(c.key)) {
				c.run()
			}
		}
	}
}

// escape backs out of one thing at a time.
func (e *Editor) escape() {
	switch {
	case e.activity.Name != "":
		e.do(document.Cancel{})
	case e.doc.Trouble() != nil:
		e.do(document.Dismiss{})
	case e.tools.inHand.back():
	case !inHand[*selectTool](e):
		e.tools.putDown()
	default:
		e.tools.selected, e.hexes.face = nil, ""
	}
}
