package widget

import (
	"cmp"
	"math"

	"github.com/AllenDang/cimgui-go/imgui"
)

// Note lists the last item in Controls, and gives it a tooltip.
func (k *Kit) Note(label, tip string) {
	if imgui.IsItemVisible() {
		lo, hi := imgui.ItemRectMin(), imgui.ItemRectMax()
		k.Controls[label] = [2]float32{(lo.X + hi.X) / 2, (lo.Y + hi.Y) / 2}
	}
	k.Tip(tip)
}

// Button describes a push button.
type Button struct {
	Label, Tip string
	Text       string  // shown in place of the label, if set
	Width      float32 // 0 fits the label
	Fill       Colour  // 0 for the theme's
	Disabled   bool
}

// Button reports whether the button was pressed.
func (k *Kit) Button(b Button) bool {
	imgui.BeginDisabledV(b.Disabled)
	defer imgui.EndDisabled()
	if b.Fill != 0 {
		imgui.PushStyleColorU32(imgui.ColButton, b.Fill)
		imgui.PushStyleColorU32(imgui.ColButtonHovered, lighten(b.Fill))
		imgui.PushStyleColorU32(imgui.ColButtonActive, b.Fill)
		defer imgui.PopStyleColorV(3)
	}
	pressed := imgui.ButtonV(cmp.Or(b.Text, b.Label)+"###"+b.Label, V(b.Width, 0))
	k.Note(b.Label, b.Tip)
	return pressed
}

// Chip is a button in a colour of its own, with a ring if it is chosen.
func (k *Kit) Chip(text, label string, fill Colour, chosen bool) bool {
	imgui.PushStyleColorU32(imgui.ColText, Bar)
	pressed := k.Button(Button{Label: label, Text: text, Width: k.Px(36), Fill: fill})
	if imgui.PopStyleColor(); chosen {
		imgui.WindowDrawList().AddRectV(imgui.ItemRectMin().Sub(k.V(1.5, 1.5)), imgui.ItemRectMax().Add(k.V(1.5, 1.5)), Bright, k.Px(5), 0, k.Px(2))
	}
	return pressed
}

// Share returns the width of each of n items that fill the rest of the line.
func Share(n int) float32 {
	return (imgui.ContentRegionAvail().X - float32(n-1)*imgui.CurrentStyle().ItemSpacing().X) / float32(n)
}

// Segments draws buttons that fill a line, and reports whether one was chosen.
func Segments[T ~int | ~uint8](k *Kit, chosen *T, labels ...string) (pressed bool) {
	width := Share(len(labels))
	for i, label := range labels {
		b := Button{Label: label, Width: width}
		if T(i) == *chosen {
			b.Fill = Accent
		}
		if i > 0 {
			imgui.SameLine()
		}
		if k.Button(b) {
			*chosen, pressed = T(i), true
		}
	}
	return pressed
}

// Combo draws a drop-down list without a visible label, and reports whether the choice changed.
func Combo[T ~int | ~uint8](k *Kit, label string, chosen *T, names []string) (changed bool) {
	if !imgui.BeginCombo("##"+label, names[*chosen]) {
		k.Note(label, "")
		return false
	}
	for i, name := range names {
		if k.Row(name, T(i) == *chosen) {
			*chosen, changed = T(i), T(i) != *chosen
		}
	}
	closeOnEscape()
	imgui.EndCombo()
	return changed
}

// Checkbox reports whether the value was changed.
func (k *Kit) Checkbox(label, tip string, value *bool) bool {
	imgui.PushStyleVarY(imgui.StyleVarFramePadding, k.Px(2))
	changed := imgui.Checkbox(label, value)
	imgui.PopStyleVar()
	k.Note(label, tip)
	return changed
}

// Row is a selectable line of a list or table. It reports whether it was clicked.
func (k *Kit) Row(label string, selected bool) bool {
	clicked := imgui.SelectableBoolV(label, selected, imgui.SelectableFlagsSpanAllColumns, V(0, 0))
	k.Note(label, "")
	return clicked
}

// Bullet is a small paragraph after a dot. It reports whether it was clicked.
func (k *Kit) Bullet(text, tip string, dot Colour) (clicked bool) {
	Small(func() {
		at, indent := imgui.CursorScreenPos(), k.Px(24)
		lines := wrap(text, imgui.ContentRegionAvail().X-indent)
		clicked = imgui.SelectableBoolV("##bullet", false, 0, V(0, imgui.CalcTextSize(lines).Y))
		k.Note(text, tip)
		imgui.WindowDrawList().AddCircleFilled(at.Add(k.V(8, 7)), k.Px(3.5), dot)
		Anchored(at.Add(V(indent, 0)), V(0, 0), Bright, lines)
	})
	return clicked
}

// Field draws a name, and makes the next item fill the right part of the line.
func (k *Kit) Field(name, tip string) {
	imgui.AlignTextToFramePadding()
	Text(Dim, name)
	k.Tip(tip)
	imgui.SameLine()
	AlignRight(k.Px(130))
	imgui.SetNextItemWidth(k.Px(130))
}

// Integer is a field for a number within limits. It reports whether the value was changed.
func (k *Kit) Integer(name, tip string, value *int, least, most int) bool {
	k.Field(name, tip)
	v := int32(*value)
	changed := imgui.InputIntV("##"+name, &v, 0, 0, 0)
	if k.Note(name, tip); changed {
		*value = min(max(int(v), least), most)
	}
	return changed
}

// Number is Integer for fractions.
func (k *Kit) Number(name, tip string, value *float64, least, most float64) bool {
	k.Field(name, tip)
	changed := imgui.InputDoubleV("##"+name, value, 0, 0, "%g", 0)
	if k.Note(name, tip); changed {
		*value = min(max(*value, least), most)
	}
	return changed
}

// Slider fills the line. It shows no value: that belongs in a caption just above.
func (k *Kit) Slider(label, tip string, value *float32, least, most float32) bool {
	imgui.SetCursorPosY(imgui.CursorPosY() - k.Px(3))
	imgui.PushStyleVarY(imgui.StyleVarFramePadding, k.Px(2))
	defer imgui.PopStyleVar()
	imgui.SetNextItemWidth(-1)
	changed := imgui.SliderFloatV("##"+label, value, least, most, "", imgui.SliderFlagsNoInput|imgui.SliderFlagsNoRoundToFormat)
	k.Note(label, tip)
	return changed
}

// Track is a slider from 0 to 1 that shares its line.
func (k *Kit) Track(label, tip string, value *float32, width float32) bool {
	imgui.PushStyleColorU32(imgui.ColFrameBg, Fade(Dim, 0x48)) // the usual well is lost on a card
	defer imgui.PopStyleColor()
	imgui.SetNextItemWidth(width)
	changed := imgui.SliderFloatV("##"+label, value, 0, 1, "", imgui.SliderFlagsNoInput|imgui.SliderFlagsNoRoundToFormat)
	k.Note(label, tip)
	return changed
}

// Section draws a heading that folds, and reports whether it is open.
func (k *Kit) Section(label string, open bool) bool {
	imgui.SetNextItemOpenV(open, imgui.CondOnce)
	imgui.PushStyleVarVec2(imgui.StyleVarFramePadding, k.V(2, 3))
	k.Bold(fontSize, func() {
		open = imgui.TreeNodeExStrV(label, imgui.TreeNodeFlagsNoTreePushOnOpen|imgui.TreeNodeFlagsSpanAvailWidth|imgui.TreeNodeFlagsFramePadding)
	})
	imgui.PopStyleVar()
	k.Note(label, "")
	return open
}

// Menu runs items while the menu is open.
func (k *Kit) Menu(label string, enabled bool, items func()) {
	if !imgui.BeginMenuV(label, enabled) {
		k.Note(label, "")
		return
	}
	items()
	closeOnEscape()
	imgui.EndMenu()
}

func closeOnEscape() {
	if imgui.IsKeyPressedBoolV(imgui.KeyEscape, false) {
		imgui.CloseCurrentPopup()
	}
}

// Item describes a line of a menu.
type Item struct {
	Label, Keys, Tip  string
	Checked, Disabled bool
}

// Item reports whether the line was chosen.
func (k *Kit) Item(i Item) bool {
	chosen := imgui.MenuItemBoolV(i.Label, i.Keys, i.Checked, !i.Disabled)
	k.Note(i.Label, i.Tip)
	return chosen
}

// Area describes a fixed part of the window.
type Area struct {
	Name              string
	At, Size, Padding imgui.Vec2
	Fill              Colour
}

// Draw runs content inside the area.
func (a Area) Draw(content func()) {
	imgui.SetNextWindowPos(a.At)
	imgui.SetNextWindowSize(a.Size)
	imgui.PushStyleVarVec2(imgui.StyleVarWindowPadding, a.Padding)
	imgui.PushStyleColorU32(imgui.ColWindowBg, a.Fill)
	visible := imgui.BeginV(a.Name, nil, imgui.WindowFlagsNoDecoration|imgui.WindowFlagsNoMove|imgui.WindowFlagsNoSavedSettings|
		imgui.WindowFlagsNoScrollWithMouse|imgui.WindowFlagsNoBringToFrontOnFocus|imgui.WindowFlagsNoFocusOnAppearing)
	imgui.PopStyleColor()
	imgui.PopStyleVar()
	if visible {
		content()
	}
	imgui.End()
}

// Card describes a small window that floats over the viewport.
type Card struct {
	Name      string
	At, Pivot imgui.Vec2
	Width     float32 // 0 fits the content
	Passive   bool    // the mouse reaches through
}

// Card runs content inside the card.
func (k *Kit) Card(c Card, content func()) {
	flags := imgui.WindowFlagsNoDecoration | imgui.WindowFlagsNoMove | imgui.WindowFlagsNoSavedSettings |
		imgui.WindowFlagsAlwaysAutoResize | imgui.WindowFlagsNoFocusOnAppearing
	if c.Passive {
		flags |= imgui.WindowFlagsNoInputs
	}
	imgui.SetNextWindowPosV(c.At, imgui.CondAlways, c.Pivot)
	imgui.SetNextWindowSize(V(c.Width, 0))
	imgui.SetNextWindowBgAlpha(0.95)
	imgui.PushStyleVarFloat(imgui.StyleVarWindowRounding, k.Px(6))
	if imgui.BeginV(c.Name, nil, flags) {
		content()
	}
	imgui.End()
	imgui.PopStyleVar()
}

// Dialog is the content of the modal window.
type Dialog struct {
	Title   string
	Size    imgui.Vec2 // in points; a height of 0 fits the content
	Content func()
}

// Modal shows a dialog in the middle of the window, or closes it if d is nil.
func (k *Kit) Modal(d *Dialog) {
	const name = "dialog"
	if d != nil {
		if !imgui.IsPopupOpenStr(name) {
			imgui.OpenPopupStr(name)
		}
		imgui.CurrentContext().SetDimBgRatio(1) // fading in would need frames while idle
		window := imgui.CurrentIO().DisplaySize()
		imgui.SetNextWindowPosV(window.Mul(0.5), imgui.CondAlways, V(0.5, 0.5))
		imgui.SetNextWindowSizeConstraints(V(0, 0), window.Mul(0.94))
		imgui.SetNextWindowSize(k.V(d.Size.X, d.Size.Y))
	}
	imgui.PushStyleVarFloat(imgui.StyleVarWindowRounding, k.Px(8))
	imgui.PushStyleVarVec2(imgui.StyleVarWindowPadding, k.V(20, 16))
	imgui.PushStyleColorU32(imgui.ColPopupBg, Panel)
	open := imgui.BeginPopupModalV(name, nil, imgui.WindowFlagsNoTitleBar|imgui.WindowFlagsNoResize|imgui.WindowFlagsNoMove|imgui.WindowFlagsNoSavedSettings)
	imgui.PopStyleColor()
	imgui.PopStyleVarV(2)
	if !open {
		return
	}
	if d == nil {
		imgui.CloseCurrentPopup()
	} else {
		k.Bold(18, func() { Paragraph(Bright, d.Title) })
		imgui.Spacing()
		d.Content()
	}
	imgui.EndPopup()
}

// Tabs draws labels that fill a line, with a bar under the chosen one.
func Tabs[T ~int](k *Kit, chosen *T, labels ...string) {
	size, list := V(imgui.ContentRegionAvail().X/float32(len(labels)), k.Px(28)), imgui.WindowDrawList()
	for i, label := range labels {
		if i > 0 {
			imgui.SameLineV(0, 0)
		}
		if imgui.InvisibleButton(label, size) {
			*chosen = T(i)
		}
		k.Note(label, "")
		lo, hi, text, bar := imgui.ItemRectMin(), imgui.ItemRectMax(), Dim, Well
		if imgui.IsItemHovered() {
			text = Bright
		}
		if T(i) == *chosen {
			text, bar = Bright, Accent
		}
		Anchored(V((lo.X+hi.X)/2, lo.Y+k.Px(4)), V(0.5, 0), text, label)
		list.AddRectFilled(V(lo.X, hi.Y-k.Px(2)), hi, bar)
	}
}

// Progress draws a thin bar. If nothing is known to be done, a block moves along it.
func (k *Kit) Progress(done float64, width float32) {
	at, list := imgui.CursorScreenPos().Add(k.V(0, 10)), imgui.WindowDrawList()
	imgui.Dummy(V(width, imgui.FrameHeight()))
	from, to := 0.0, done
	if done <= 0 {
		to = math.Mod(imgui.Time()*0.6, 1.3)
		from = max(to-0.3, 0)
	}
	list.AddRectFilledV(at, at.Add(V(width, k.Px(5))), Well, k.Px(3), 0)
	list.AddRectFilledV(at.Add(V(width*float32(from), 0)), at.Add(V(width*float32(min(to, 1)), k.Px(5))), Accent, k.Px(3), 0)
}
