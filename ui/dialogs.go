package ui

import (
	"unicode"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/ui/internal/widget"
)

// dialogs holds whatever waits for the user. One is shown at a time.
type dialogs struct {
	question  *question
	browser   *browser
	help      bool
	dir       string // where the last file was chosen
	afterSave func()
}

// question offers choices. Escape takes the last, which must lose nothing.
type question struct {
	title, text string
	choices     []choice
}

type choice struct {
	label string
	run   func() // may be nil
}

func (e *Editor) ask(title, text string, choices ...choice) {
	e.dialogs.question = &question{title, text, choices}
}

// dialog returns the most urgent dialog, or nil.
func (e *Editor) dialog() *widget.Dialog {
	switch d, problem := &e.dialogs, e.doc.Problem(); {
	case problem != "":
		return &widget.Dialog{Title: "That did not work", Size: widget.V(520, 0), Content: func() {
			widget.Paragraph(widget.Bright, sentence(problem))
			if e.choices([]choice{{label: "OK"}}) != nil {
				e.do(document.Dismiss{})
			}
		}}
	case d.question != nil:
		return &widget.Dialog{Title: d.question.title, Size: widget.V(480, 0), Content: func() {
			widget.Paragraph(widget.Bright, d.question.text)
			if c := e.choices(d.question.choices); c != nil {
				if d.question = nil; c.run != nil {
					c.run()
				}
			}
		}}
	case d.browser != nil:
		return &widget.Dialog{Title: d.browser.title, Size: widget.V(700, 520), Content: e.browserContent}
	case d.help:
		return &widget.Dialog{Title: "A short guide", Size: widget.V(860, 0), Content: e.helpContent}
	}
	return nil
}

// sentence gives an error's text a capital, unless it starts with a file's name, and a full stop.
func sentence(text string) string {
	runes := []rune(text)
	for _, r := range runes {
		if r == ' ' {
			runes[0] = unicode.ToUpper(runes[0])
		}
		if !unicode.IsLetter(r) {
			break
		}
	}
	if n := len(runes); n > 0 && runes[n-1] != '.' && runes[n-1] != '?' {
		runes = append(runes, '.')
	}
	return string(runes)
}

// choices draws a dialog's buttons, and returns the one that was taken, or nil.
func (e *Editor) choices(choices []choice) (taken *choice) {
	k := e.kit
	width, gap := k.Px(116), imgui.CurrentStyle().ItemSpacing().X
	imgui.Dummy(k.V(0, 6))
	widget.AlignRight(float32(len(choices))*(width+gap) - gap)
	for i := range choices {
		b := widget.Button{Label: choices[i].label, Width: width, Fill: widget.Accent}
		if i > 0 {
			b.Fill = 0
			imgui.SameLine()
		}
		if k.Button(b) {
			taken = &choices[i]
		}
	}
	if imgui.IsKeyPressedBoolV(imgui.KeyEscape, false) || len(choices) == 1 && imgui.IsKeyPressedBoolV(imgui.KeyEnter, false) {
		taken = &choices[len(choices)-1]
	}
	return taken
}

func (e *Editor) helpContent() {
	k := e.kit
	if imgui.BeginTableV("help", 2, imgui.TableFlagsSizingStretchSame, widget.V(0, 0), 0) {
		imgui.TableNextColumn()
		imgui.PushTextWrapPosV(imgui.CursorPosX() + imgui.ContentRegionAvail().X - k.Px(24))
		for _, topic := range [][2]string{
			{"What it does", "Loopcube divides a model's surface into patches that match the faces of a polycube, a shape made of boxes. From that come texture maps, quad meshes and hex meshes."},
			{"The quick way", "Open a model and press Run. Then use the Export menu, or the Meshes tab for quads and hexes."},
			{"Loops", "A loop is a slice through the polycube, across X, Y or Z. Each place where two loops cross becomes a patch, and each region between loops gets one corner. More loops follow the model more closely."},
			{"Steering", "Paint a label, mark a curve, or ask for more or less detail at a place. Drag a loop or a corner to move it. To start by hand, use Slice and Hint."},
			{"The grid", "Under Meshes > Hexes, click a face for its O-grid or rows, an edge for the cells across its sheet, or drag a box to refine. Each flaw has Improve here."},
			{"Fidelity", "How well the surface faces the way of its patches; 1 is perfect. What the patches do not follow is red."},
		} {
			k.Heading(topic[0])
			widget.Text(widget.Dim, topic[1])
		}
		imgui.PopTextWrapPos()
		imgui.TableNextColumn()
		k.Heading("Mouse and keys")
		for _, key := range [][2]string{
			{"Orbit", "Drag"}, {"Pan", "Right or middle drag"}, {"Zoom", "Wheel"}, {"Orbit around a point", "Double-click"},
			{"Frame all, home view", "F, H"}, {"Look along an axis", "1 to 6"},
			{"Select, slice, add one loop", "S, W, X Y Z"}, {"Make a loop pass several places", "Shift+click"},
			{"Paint, curves, detail, axes", "R, V, D, A"}, {"Edit sheets, refine a box", "M, Q"}, {"Pin, delete the selected loop", "P, Del"}, {"Hint, complete the loops", "J, C"},
			{"Run or pause, grow", "Space, G"}, {"Initialize, step", "I, N"}, {"Stop, leave the tool", "Esc"}, {"Undo, redo", "Ctrl+Z, Ctrl+Y"},
			{"Show loops, paths, corners", "L, T, K"}, {"Show sharp curves, edges, polycube", "U, E, B"}, {"Open, save, export", "Ctrl+O, Ctrl+S, Ctrl+E"},
		} {
			k.Fact(key[0], key[1], "")
		}
		imgui.EndTable()
	}
	e.dialogs.help = e.choices([]choice{{label: "Close"}}) == nil
}
