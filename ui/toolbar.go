package ui

import (
	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/core/mesh"
	"loopcube/ui/internal/scene"
	"loopcube/ui/internal/widget"
)

// The toolbar's measures, in points.
const (
	toolRow     = 32
	toolPadding = 7
	toolGap     = 5
	swatchRoom  = 18
)

// toolButton is a command in the toolbar.
type toolButton struct {
	command
	long, short string     // its text, by the room that there is
	swatch      *mesh.Axis // may be nil
	gap         float32    // before it, in points
}

func (e *Editor) toolButtons() (buttons []toolButton) {
	for _, c := range e.toolCommands() {
		b := toolButton{command: c, long: c.Label, short: c.Label, gap: toolGap}
		if c.key >= imgui.KeyX && c.key <= imgui.KeyZ {
			b.long, b.short, b.swatch = c.Keys+" loop", c.Keys, new(mesh.Axis(c.key-imgui.KeyX))
		}
		buttons = append(buttons, b)
	}
	undo, redo := e.historyCommands()
	return append(buttons, toolButton{undo, undo.Label, undo.Label, nil, 4 * toolGap}, toolButton{redo, redo.Label, redo.Label, nil, toolGap})
}

// toolLayout places the buttons in a width: with their full texts, or else their short ones, or else on
// several rows. It returns their corners and widths.
func (e *Editor) toolLayout(buttons []toolButton, room float32) (places []imgui.Vec2, widths []float32, short bool) {
	k := e.kit
	for _, short = range []bool{false, true} {
		places, widths = nil, nil
		at := k.V(-toolGap, toolPadding)
		for _, b := range buttons {
			width := imgui.CalcTextSize(b.text(short)).X + k.Px(16)
			if b.swatch != nil {
				width += k.Px(swatchRoom)
			}
			if at.X += k.Px(b.gap); at.X+width > room && at.X > 0 {
				at = widget.V(0, at.Y+k.Px(toolRow))
			}
			places, widths = append(places, at), append(widths, width)
			at.X += width
		}
		if at.Y == places[0].Y && at.X+k.Px(colouringWidth+4*toolGap) < room {
			break
		}
	}
	return places, widths, short
}

func (b toolButton) text(short bool) string {
	if short {
		return b.short
	}
	return b.long
}

const colouringWidth = 172

// toolbar draws the tools from a corner, and returns its height.
func (e *Editor) toolbar(at imgui.Vec2, width float32) float32 {
	k, buttons := e.kit, e.toolButtons()
	places, widths, short := e.toolLayout(buttons, width-k.Px(6))
	height := places[len(places)-1].Y + k.Px(toolRow)
	widget.Area{Name: "toolbar", At: at, Size: widget.V(width, height), Fill: widget.Panel}.Draw(func() {
		for i, b := range buttons {
			button := b.button(widths[i], 0)
			if button.Text = b.text(short); b.Checked {
				button.Fill = widget.Accent
			}
			imgui.SetCursorPos(places[i])
			if b.swatch == nil && k.Button(button) || b.swatch != nil && e.swatchButton(button, *b.swatch) {
				b.run()
			}
		}
		e.viewControls()
	})
	return height
}

// viewControls fills the rest of the row. They are all in the menus or the Display tab too, so a narrow
// window can do without.
func (e *Editor) viewControls() {
	k := e.kit
	combo, frame, loops, margin := k.Px(colouringWidth), k.Px(86), k.Px(84), k.Px(12)
	imgui.SameLine()
	room := imgui.ContentRegionAvail().X - margin
	if room < combo {
		return
	}
	if room < combo+frame+margin {
		frame = 0
	}
	if room >= combo+frame+loops+margin && frame > 0 {
		widget.AlignRight(combo + frame + loops + 2*margin)
		imgui.Checkbox("Loops", &e.settings.Layers.Loops)
		k.Note("Show loops", "Show the loops as ribbons. (L)")
		imgui.SameLine()
	}
	widget.AlignRight(combo + frame + margin + min(frame, k.Px(8)))
	imgui.SetNextItemWidth(combo)
	if e.meshes.subject == scene.HexMesh {
		widget.Combo(k, "Colour by", &e.hexes.cells.Colouring, cellColouringNames())
	} else {
		widget.Combo(k, "Colour by", &e.settings.Layers.Colouring, colouringNames())
	}
	if frame > 0 {
		imgui.SameLine()
		e.button(e.cameraCommands()[0], frame, 0)
	}
}

// swatch draws the two shades of an axis.
func (e *Editor) swatch(at imgui.Vec2, a mesh.Axis) {
	k, list := e.kit, imgui.WindowDrawList()
	list.AddRectFilledV(at, at.Add(k.V(12, 13)), e.colour(mesh.LabelOf(a, true)), k.Px(2), 0)
	list.AddRectFilledV(at.Add(k.V(6, 0)), at.Add(k.V(12, 13)), e.colour(mesh.LabelOf(a, false)), k.Px(2), imgui.DrawFlagsRoundCornersRight)
}

// axisChoice is a button with an axis's swatch, among a tool's options. It reports whether it was pressed.
func (e *Editor) axisChoice(a mesh.Axis, label, text string, chosen bool) bool {
	b := widget.Button{Label: label, Text: text, Width: imgui.CalcTextSize(text).X + e.kit.Px(16+swatchRoom)}
	if chosen {
		b.Fill = widget.Accent
	}
	return e.swatchButton(b, a)
}

func (e *Editor) swatchButton(b widget.Button, a mesh.Axis) bool {
	imgui.PushStyleVarVec2(imgui.StyleVarButtonTextAlign, widget.V(1, 0.5))
	defer imgui.PopStyleVar()
	pressed := e.kit.Button(b)
	e.swatch(imgui.ItemRectMin().Add(e.kit.V(8, 6)), a)
	return pressed
}
