package ui

import (
	"slices"

	"loopcube/render"
	"loopcube/ui/internal/scene"
)

// overlay is what the tools draw over a pane. It keeps each layer while its strokes stay the same, so
// that the pane is not redrawn.
type overlay struct{ halos, ribbons, lines, dots *render.Strokes }

func keep(layer **render.Strokes, s render.Strokes) {
	if *layer == nil || !slices.Equal((*layer).List, s.List) {
		*layer = &s
	}
}

func (e *Editor) updateOverlay(o *overlay, content *scene.Pane, main bool) {
	t := &e.tools
	hovered, white := content.Halo(max(t.found.Loop, t.listed.Loop), scene.RGB(scene.White))
	selected, blue := content.Halo(indexOf(e.scenes.shown.State, t.selected), scene.RGB(scene.Chosen))
	var lines, dots []render.Stroke
	if main {
		lines, dots = t.feedback.lines, t.feedback.dots
	}
	if p, ok := content.Corner(t.found.Corner); ok {
		dots = append(dots, scene.Dot(p, scene.RGB(scene.Emphasis), 12))
	}
	keep(&o.halos, render.Strokes{List: slices.Concat(white, blue), Outlined: true})
	keep(&o.ribbons, render.Strokes{List: slices.Concat(hovered, selected), XRay: true})
	keep(&o.lines, render.Strokes{List: lines, Outlined: true, XRay: true})
	keep(&o.dots, render.Strokes{List: dots, Outlined: true})
}
