package widget

import (
	"strings"

	"github.com/AllenDang/cimgui-go/imgui"
)

// Text draws one line.
func Text(colour Colour, text string) {
	imgui.PushStyleColorU32(imgui.ColText, colour)
	imgui.TextUnformatted(strings.ToValidUTF8(text, "\uFFFD"))
	imgui.PopStyleColor()
}

// Paragraph draws text that wraps at the window's edge.
func Paragraph(colour Colour, text string) {
	imgui.PushTextWrapPos() // for a word that is longer than a line
	Text(colour, wrap(text, imgui.ContentRegionAvail().X-1))
	imgui.PopTextWrapPos()
}

// wrap breaks lines at spaces only. Dear ImGui also breaks after the dot in a number or a file's name.
func wrap(text string, width float32) string {
	var lines []string
	for paragraph := range strings.SplitSeq(text, "\n") {
		words := strings.Split(paragraph, " ")
		line := words[0]
		for _, word := range words[1:] {
			if longer := line + " " + word; imgui.CalcTextSize(longer).X <= width {
				line = longer
			} else {
				lines, line = append(lines, line), word
			}
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

// Elide shortens text in the middle until it fits a width.
func Elide(text string, width float32) string {
	runes := []rune(text)
	for keep := len(runes); keep > 2 && imgui.CalcTextSize(text).X > width; {
		keep -= 1 + keep/20
		text = string(runes[:keep/2]) + "…" + string(runes[len(runes)-(keep+1)/2:])
	}
	return text
}

// Bold runs draw with the bold font at a size in points.
func (k *Kit) Bold(size float32, draw func()) {
	imgui.PushFont(k.bold, size)
	draw()
	imgui.PopFont()
}

// Small runs draw with a smaller font.
func Small(draw func()) {
	imgui.PushFont(imgui.CurrentFont(), fontSize-2)
	draw()
	imgui.PopFont()
}

// Heading starts a group of controls.
func (k *Kit) Heading(text string) {
	imgui.Dummy(k.V(0, 1))
	k.Bold(fontSize, func() { Text(Bright, text) })
}

// Fact draws a name, and a value at the right edge.
func (k *Kit) Fact(name, value, tip string) {
	Text(Dim, name)
	k.Tip(tip)
	imgui.SameLine()
	AlignRight(imgui.CalcTextSize(value).X)
	Text(Bright, value)
}

// AlignRight moves the cursor so that an item of a width ends at the right edge.
func AlignRight(width float32) {
	imgui.SetCursorPosX(imgui.CursorPosX() + max(0, imgui.ContentRegionAvail().X-width))
}

// Anchored draws text so that the point of it given by pivot, from 0 to 1, lies at a position.
func Anchored(at, pivot imgui.Vec2, colour Colour, text string) {
	size := imgui.CalcTextSize(text)
	imgui.WindowDrawList().AddTextVec2(V(at.X-size.X*pivot.X, at.Y-size.Y*pivot.Y), colour, text)
}

// Tip explains the last item while the cursor rests on it.
func (k *Kit) Tip(text string) {
	if text == "" || !imgui.IsItemHoveredV(imgui.HoveredFlagsDelayNormal|imgui.HoveredFlagsAllowWhenDisabled) || imgui.IsAnyMouseDown() {
		return
	}
	imgui.PushStyleVarFloat(imgui.StyleVarAlpha, 1)
	imgui.PushStyleVarVec2(imgui.StyleVarWindowPadding, k.V(10, 8))
	imgui.PushStyleColorU32(imgui.ColPopupBg, Bar)
	if imgui.BeginTooltip() {
		imgui.PushTextWrapPosV(k.Px(320))
		imgui.PushFont(k.regular, fontSize)
		Text(Bright, text)
		imgui.PopFont()
		imgui.PopTextWrapPos()
		imgui.EndTooltip()
	}
	imgui.PopStyleColor()
	imgui.PopStyleVarV(2)
}

// Tile draws a large figure with a caption.
func (k *Kit) Tile(value, caption, tip string, width float32) {
	at, size := imgui.CursorScreenPos(), V(width, k.Px(50))
	imgui.Dummy(size)
	k.Tip(tip)
	imgui.WindowDrawList().AddRectFilledV(at, at.Add(size), Bar, k.Px(5), 0)
	k.Bold(19, func() { Anchored(at.Add(V(width/2, k.Px(7))), V(0.5, 0), Bright, value) })
	Small(func() { Anchored(at.Add(V(width/2, k.Px(30))), V(0.5, 0), Dim, caption) })
}

// Verdict draws a tick or a cross, and stays on the line.
func (k *Kit) Verdict(good bool) {
	height := imgui.TextLineHeight()
	centre, list := imgui.CursorScreenPos().Add(V(height/2, height/2)), imgui.WindowDrawList()
	line := func(x0, y0, x1, y1 float32) {
		list.AddLineV(centre.Add(k.V(x0, y0)), centre.Add(k.V(x1, y1)), Bar, k.Px(1.8))
	}
	if good {
		list.AddCircleFilled(centre, height/2, Good)
		line(-4.5, -0.5, -1.3, 2.8)
		line(-1.7, 2.8, 3.5, -3.3)
	} else {
		list.AddCircleFilled(centre, height/2, Bad)
		line(-3.5, -3.5, 2.5, 2.5)
		line(-3.5, 2.5, 2.5, -3.5)
	}
	imgui.Dummy(V(height, height))
	imgui.SameLine()
}
