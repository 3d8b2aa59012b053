package widget

import (
	"math"
	"strconv"
	"strings"

	"github.com/AllenDang/cimgui-go/imgui"
)

// Entry is a field for text, with a hint while it is empty. It changes the text, and reports that, only
// when the user leaves the field or presses Enter.
func (k *Kit) Entry(name, tip, hint string, text *string) bool {
	k.Field(name, tip)
	return k.entry(name, tip, hint, text)
}

func (k *Kit) entry(name, tip, hint string, text *string) bool {
	typed := *text
	if imgui.InputTextWithHint("##"+name, hint, &typed, imgui.InputTextFlagsAutoSelectAll, nil) {
		k.typed = typed
	}
	k.Note(name, tip)
	if !imgui.IsItemDeactivatedAfterEdit() || k.typed == *text {
		return false
	}
	*text = k.typed
	return true
}

// Optional is an Entry for a positive number, which is 0 while the field is empty. Other text is ignored.
func Optional[T int | float64](k *Kit, name, tip, hint string, value *T) bool {
	text := ""
	if *value != 0 {
		text = strconv.FormatFloat(float64(*value), 'f', -1, 64)
	}
	if !k.Entry(name, tip, hint, &text) {
		return false
	}
	x, ok := number(text)
	if ok = ok && x >= 0 && x <= math.MaxInt32 || strings.TrimSpace(text) == ""; ok {
		*value = T(x)
	}
	return ok
}

func number(text string) (float64, bool) {
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	return x, err == nil && !math.IsNaN(x) && !math.IsInf(x, 0)
}

// Range is two entries for numbers on one line. It reports whether either was changed.
func (k *Kit) Range(name string, from, to *float64) (changed bool) {
	width := k.Px(90)
	imgui.AlignTextToFramePadding()
	Text(Dim, name)
	for i, value := range []*float64{from, to} {
		imgui.SameLine()
		AlignRight(width + float32(1-i)*(width+imgui.CurrentStyle().ItemSpacing().X))
		imgui.SetNextItemWidth(width)
		if text := strconv.FormatFloat(*value, 'g', 10, 64); k.entry(name+[]string{": from", ": to"}[i], "", "", &text) {
			if x, ok := number(text); ok {
				*value, changed = x, true
			}
		}
	}
	return changed
}
