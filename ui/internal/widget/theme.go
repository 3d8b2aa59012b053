// Package widget is the editor's look, and its controls on top of Dear ImGui.
//
// ImGui takes most texts as printf formats. The functions here never do, so any text is safe.
package widget

import (
	"runtime"
	"unsafe"

	"github.com/AllenDang/cimgui-go/imgui"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
)

// Colour is packed as ImGui's draw lists take it: 0xAABBGGRR.
type Colour = uint32

// The theme's colours.
const (
	Bright Colour = 0xfff2ece9
	Dim    Colour = 0xffb0a199
	Panel  Colour = 0xff2d2522
	Bar    Colour = 0xff211b19
	Well   Colour = 0xff3f3530
	Raised Colour = 0xff4f433c
	Accent Colour = 0xffe5793f
	Sky    Colour = 0xffffb47a
	Good   Colour = 0xff8fd46a
	Bad    Colour = 0xff7a80ff
	Amber  Colour = 0xff5cc0f5
	Ink    Colour = 0xff3d322c // for text on the light viewport
	Paper  Colour = 0xe0f9f5f4 // behind such text, where the model may be
	Slate  Colour = 0xff76655c // for less important text there
)

// Pack returns red, green, blue and opacity as a Colour.
func Pack(c [4]uint8) Colour {
	return Colour(c[0]) | Colour(c[1])<<8 | Colour(c[2])<<16 | Colour(c[3])<<24
}

// Fade returns a colour with another opacity.
func Fade(c Colour, opacity uint8) Colour { return c&0xffffff | Colour(opacity)<<24 }

// lighten mixes in a quarter of white.
func lighten(c Colour) Colour { return c + ^c>>2&0x3f3f3f }

// V returns a vector.
func V(x, y float32) imgui.Vec2 { return imgui.Vec2{X: x, Y: y} }

const fontSize = 16

// Kit draws controls at the interface's scale.
type Kit struct {
	// Controls holds the middle of every control of this frame, by label.
	Controls map[string][2]float32

	typed         string // into the last Entry
	scale         float32
	regular, bold *imgui.Font
	pinned        runtime.Pinner // ImGui reads the fonts whenever it needs a new glyph
}

// NewKit gives the current ImGui context its fonts and colours.
func NewKit() *Kit {
	k := &Kit{Controls: map[string][2]float32{}}
	io := imgui.CurrentIO()
	io.SetIniFilename("")
	io.SetConfigInputTextCursorBlink(false) // blinking would need frames while idle
	k.regular = k.addFont(goregular.TTF)
	k.bold = k.addFont(gobold.TTF)

	colours := imgui.CurrentStyle().Colors()
	for colour, uses := range map[Colour][]imgui.Col{
		Bright:               {imgui.ColText},
		Dim:                  {imgui.ColTextDisabled},
		Panel:                {imgui.ColWindowBg},
		0xff352c28:           {imgui.ColPopupBg},
		Bar:                  {imgui.ColMenuBarBg},
		Well:                 {imgui.ColFrameBg},
		Raised:               {imgui.ColButton, imgui.ColFrameBgHovered, imgui.ColFrameBgActive, imgui.ColBorder, imgui.ColSeparator, imgui.ColScrollbarGrab},
		lighten(Well):        {imgui.ColButtonHovered, imgui.ColScrollbarGrabHovered, imgui.ColScrollbarGrabActive},
		Accent:               {imgui.ColButtonActive, imgui.ColSliderGrab, imgui.ColHeaderActive},
		Sky:                  {imgui.ColCheckMark, imgui.ColSliderGrabActive},
		Fade(Accent, 0x70):   {imgui.ColHeader, imgui.ColTextSelectedBg},
		Fade(Accent, 0x48):   {imgui.ColHeaderHovered},
		Fade(0x140c08, 0x80): {imgui.ColModalWindowDimBg},
		0:                    {imgui.ColScrollbarBg, imgui.ColChildBg},
	} {
		for _, use := range uses {
			colours[use] = imgui.ColorConvertU32ToFloat4(colour)
		}
	}
	imgui.CurrentStyle().SetColors(&colours)
	return k
}

func (k *Kit) addFont(ttf []byte) *imgui.Font {
	k.pinned.Pin(&ttf[0])
	config := imgui.NewFontConfig()
	defer config.Destroy()
	config.SetFontDataOwnedByAtlas(false)
	return imgui.CurrentIO().Fonts().AddFontFromMemoryTTFV(uintptr(unsafe.Pointer(&ttf[0])), int32(len(ttf)), fontSize, config, nil)
}

// Close releases the fonts. ImGui must not draw afterwards.
func (k *Kit) Close() { k.pinned.Unpin() }

// NewFrame begins a frame in which one point is scale units of ImGui.
func (k *Kit) NewFrame(scale float32) {
	if scale != k.scale {
		k.scale = scale
		s := imgui.CurrentStyle()
		s.SetFontScaleDpi(scale)
		s.SetWindowPadding(k.V(12, 10))
		s.SetFramePadding(k.V(8, 5))
		s.SetItemSpacing(k.V(8, 7))
		s.SetItemInnerSpacing(k.V(6, 4))
		s.SetCellPadding(k.V(4, 3))
		s.SetScrollbarSize(k.Px(11))
		s.SetGrabMinSize(k.Px(12))
		s.SetWindowMinSize(k.V(8, 8))
		s.SetWindowBorderSize(0)
		s.SetDisabledAlpha(0.4)
		for _, round := range []func(float32){s.SetFrameRounding, s.SetGrabRounding, s.SetPopupRounding, s.SetChildRounding} {
			round(k.Px(4))
		}
	}
	clear(k.Controls)
	imgui.NewFrame()
	imgui.CurrentIO().SetWantSaveIniSettings(false)
}

// Px converts points to ImGui's units.
func (k *Kit) Px(points float32) float32 { return points * k.scale }

// V converts a vector in points to ImGui's units.
func (k *Kit) V(x, y float32) imgui.Vec2 { return V(k.Px(x), k.Px(y)) }
