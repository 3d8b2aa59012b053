package ui

import (
	"slices"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/core"
	"loopcube/core/mesh"
	"loopcube/render"
	"loopcube/ui/internal/scene"
	"loopcube/ui/internal/widget"
)

// The smallest and the largest brush, in radii of the model.
const leastBrush, mostBrush = 0.02, 0.6

// brushRadius takes a slider's 0 to 1 to a length of the model.
func brushRadius(size float32, s *scene.Scene) float64 {
	return (leastBrush + (mostBrush-leastBrush)*float64(size*size)) / s.Space.Scale
}

// paintTool says which way a part of the surface should face.
type paintTool struct {
	label mesh.Label
	erase bool
	brush bool // or else whole faces
	size  float32

	dabs    []core.Paint // of the stroke under way
	covered []mesh.Face  // by those
	hover   cover
}

// cover keeps the decal of some paint while that stays the same, so that the pane is not redrawn.
type cover struct {
	paint core.Paint
	scene *scene.Scene
	more  int
	decal *render.Surface
}

func (c *cover) show(s *scene.Scene, p core.Paint, more []mesh.Face, colour render.Colour) *render.Surface {
	if next := (cover{p, s, len(more), c.decal}); next != *c {
		next.decal = s.Wash(append(s.State.Model.Covered(p), more...), colour)
		*c = next
	}
	return c.decal
}

func (t *paintTool) back() bool { return false }

func (t *paintTool) use(e *Editor, p *pointer) feedback {
	s := e.scenes.shown
	f := feedback{hint: "Click a face to say which way it should face, then press Run.", options: func() { t.options(e) }}
	if t.brush {
		f.hint = "Drag on the model to paint, and beside it to orbit. Then press Run."
	}
	dab, colour := core.Paint{At: p.spot.At, Label: t.label, Erase: t.erase}, e.settings.Layers.Palette.Label(t.label)
	if t.erase {
		colour = scene.RGB(scene.White)
	}
	if t.brush {
		dab.Radius = brushRadius(t.size, s)
		p.held = p.held || p.pressed && p.onModel
	}
	switch usable := p.onModel && e.canEdit(); {
	case usable && p.held:
		t.stroke(s, dab)
	case usable && p.clicked:
		e.do(document.Paint{Dabs: []core.Paint{dab}})
	}
	if p.onModel && e.canEdit() {
		f.decal = t.hover.show(s, dab, t.covered, colour)
	} else if len(t.dabs) > 0 {
		f.decal = t.hover.decal
	}
	if p.released && len(t.dabs) > 0 {
		e.do(document.Paint{Dabs: t.dabs})
		t.dabs, t.covered = nil, nil
	}
	return f
}

// stroke adds dabs up to a new one, close enough together to leave no gaps however fast the mouse moves.
func (t *paintTool) stroke(s *scene.Scene, to core.Paint) {
	const spacing, longest = 0.5, 12 // radii of the brush: a longer jump has left the surface
	steps, from := 1, to.At
	if len(t.dabs) > 0 {
		from = t.dabs[len(t.dabs)-1].At
		if steps = int(from.Dist(to.At) / (spacing * to.Radius)); steps > longest/spacing {
			steps = 1
		}
	}
	for i := range steps {
		dab := to
		dab.At = from.Lerp(to.At, float64(i+1)/float64(steps))
		t.dabs, t.covered = append(t.dabs, dab), append(t.covered, s.State.Model.Covered(dab)...)
	}
	slices.Sort(t.covered)
	t.covered = slices.Compact(t.covered)
}

func (t *paintTool) options(e *Editor) {
	k := e.kit
	for l := range mesh.Label(6) {
		if k.Chip(l.String(), "Paint "+l.String(), e.colour(l), !t.erase && l == t.label) {
			t.label, t.erase = l, false
		}
		imgui.SameLine()
	}
	t.erase = e.choice("Erase", "Take paint off.", t.erase) || t.erase
	t.brush = !e.choice("Whole face", "Fill up to the sharp curves.", !t.brush) && t.brush
	imgui.SameLine()
	if t.brush = e.choice("Brush", "", t.brush) || t.brush; t.brush {
		e.sizeSlider("Size", "The size of the brush.", &t.size)
	}
	imgui.SameLineV(0, k.Px(16))
	e.button(e.runCommand(), 0, 0)
}

// sizeSlider continues a row of a tool's options.
func (e *Editor) sizeSlider(label, tip string, size *float32) {
	imgui.SameLineV(0, e.kit.Px(10))
	widget.Text(widget.Dim, label)
	imgui.SameLine()
	e.kit.Track(label, tip, size, e.kit.Px(80))
}

// choice is one of several buttons among a tool's options. It reports whether it was pressed.
func (e *Editor) choice(label, tip string, chosen bool) bool {
	b := widget.Button{Label: label, Tip: tip}
	if chosen {
		b.Fill = widget.Accent
	}
	return e.kit.Button(b)
}
