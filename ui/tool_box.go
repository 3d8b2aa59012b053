package ui

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/core"
	"loopcube/core/mesh"
	"loopcube/render"
	"loopcube/ui/internal/scene"
	"loopcube/ui/internal/widget"
)

// boxTool refines the hex mesh in a box that is dragged out on it.
type boxTool struct {
	from     scene.GridSpot // where the drag began
	box      core.Box       // as far as it has come
	selected int            // among the settings' boxes; -1 for none
}

func (t *boxTool) back() (was bool) {
	was, t.selected = t.selected >= 0, -1
	return was
}

func (t *boxTool) use(e *Editor, p *pointer) feedback {
	s, boxes := e.scenes.shown, e.state.Hex.Refine
	if s.Subject != scene.HexMesh {
		return feedback{}
	}
	f := feedback{hint: "Drag across the mesh, from one corner of the place to refine to the opposite one."}
	for i, r := range boxes {
		colour := uint32(scene.White)
		if i == t.selected {
			colour = scene.Chosen
		}
		f.lines = append(f.lines, outline(s, r.Box, colour)...)
	}
	if t.selected >= 0 && t.selected < len(boxes) && !p.held {
		f.options = func() { t.options(e) }
	}
	if p.pressed && p.onPane && e.editable() {
		t.from, p.held = s.GridSpot(p.Cursor)
	}
	if !p.held || !p.moved {
		return f
	}
	t.box = spanned(t.from.At, s.Toward(p.Cursor, t.from.At), t.from.Size)
	if f.lines = append(f.lines, outline(s, t.box, scene.Emphasis)...); p.released {
		settings := e.state.Hex.Clone()
		settings.Refine, t.selected = append(settings.Refine, core.Refinement{Box: t.box, Size: rounded(t.from.Size/2, t.from.Size)}), len(boxes)
		e.do(document.SetHex{Settings: settings})
	}
	return f
}

// spanned returns the box between two corners, on round numbers. A drag along a face has no depth, so the box gets
// that of its shorter side, and two cells at least.
func spanned(a, b mesh.Vec, cell float64) (box core.Box) {
	lo, hi := mesh.Bounds([]mesh.Vec{a, b})
	extent := hi.Sub(lo)
	least := max(slices.Sorted(slices.Values(extent[:]))[1], 2*cell)
	for k := range extent {
		lack := max(least-extent[k], 0) / 2
		box.Min[k], box.Max[k] = rounded(lo[k]-lack, cell), rounded(hi[k]+lack, cell)
	}
	return box
}

// rounded keeps the digits of a number that are among the first two of some length.
func rounded(x, length float64) float64 {
	exponent := int(math.Floor(math.Log10(length))) - 1
	if exponent < 0 {
		return math.Round(x*math.Pow10(-exponent)) / math.Pow10(-exponent)
	}
	return math.Round(x/math.Pow10(exponent)) * math.Pow10(exponent)
}

func outline(s *scene.Scene, box core.Box, colour uint32) (lines []render.Stroke) {
	corner := func(bits int) (p mesh.Vec) {
		for k := range p {
			p[k] = [2]float64{box.Min[k], box.Max[k]}[bits>>k&1]
		}
		return p
	}
	for bits := range 8 {
		for k := range 3 {
			if other := bits | 1<<k; other != bits {
				lines = append(lines, s.Line([]mesh.Vec{corner(bits), corner(other)}, scene.RGB(colour), 2.5)...)
			}
		}
	}
	return lines
}

func (t *boxTool) options(e *Editor) {
	k, s := e.kit, e.hexDraft()
	if t.selected >= len(s.Refine) {
		return
	}
	imgui.Dummy(k.V(266, 0))
	imgui.PushIDStr(strconv.Itoa(t.selected))
	defer imgui.PopID()
	r := &s.Refine[t.selected]
	if size := r.Size; widget.Optional(k, "Edge length in it", "Of the cells in the box, in the model's unit.", "", &size) && size > 0 {
		r.Size, e.hexes.edited = size, true
	}
	for a := range mesh.Axis(3) {
		e.changedHex(k.Range(fmt.Sprint("Box ", a), &r.Min[a], &r.Max[a]))
	}
}
