package ui

import (
	"slices"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/render"
	"loopcube/ui/internal/scene"
)

// tools is what the mouse does on the model: it adds loops, or else selects loops and drags corners.
type tools struct {
	adding  bool
	axis    mesh.Axis
	through []mesh.HalfEdge // set by shift-clicks
	aiming  bool            // the cursor is on the model, at edge
	edge    mesh.HalfEdge

	found    scene.Finding // under the cursor
	listed   int           // the loop under the cursor in the list, or -1
	selected *loops.Loop

	holding bool // a corner
	corner  int
	room    []mesh.Vertex // where it can go
	vertex  mesh.Vertex   // where it was last sent
	drags   int
}

func (t *tools) putDown() { t.adding, t.through = false, nil }

// stroke is the loop that a click would add.
func (t *tools) stroke() document.Stroke {
	s := document.Stroke{Axis: t.axis, Through: t.through}
	if t.aiming && !slices.Contains(t.through, t.edge) {
		s.Through = append(slices.Clip(t.through), t.edge)
	}
	return s
}

// canEdit also requires that the scene, which lags behind the document, shows the same mesh.
func (e *Editor) canEdit() bool {
	s := e.scenes.shown
	return e.editable() && s.Editable() && s.State.Model.Mesh == e.state.Model.Mesh
}

// point looks at what is under the cursor.
func (e *Editor) point(content *scene.Pane, cursor scene.Cursor) {
	t, s := &e.tools, e.scenes.shown
	if t.adding && content == s.Main {
		if e.canEdit() {
			t.edge, t.aiming = s.Edge(cursor, t.axis)
		}
		return
	}
	if s.Editable() {
		t.found = content.Find(cursor)
	}
	if t.found.Corner >= 0 && content == s.Main && e.canEdit() {
		imgui.SetMouseCursor(imgui.MouseCursorHand)
	}
}

func (e *Editor) askForPreview() {
	var stroke document.Stroke
	if e.tools.adding && e.canEdit() {
		stroke = e.tools.stroke()
	}
	e.doc.Do(document.Hover(stroke))
}

func (e *Editor) click() {
	switch t := &e.tools; {
	case t.aiming && imgui.CurrentIO().KeyShift():
		t.through = t.stroke().Through
	case t.aiming:
		e.finishLoop()
	case t.found.Loop >= 0:
		t.selected, e.tab = e.scenes.shown.State.Structure.Loops[t.found.Loop], loopsTab
	default:
		t.selected = nil
	}
}

func (e *Editor) finishLoop() {
	e.do(document.AddLoop(e.tools.stroke()))
	e.tools.through = nil
}

// grab takes hold of the corner under the cursor, if there is one.
func (e *Editor) grab(cursor scene.Cursor) {
	t, s := &e.tools, e.scenes.shown
	if t.adding || !e.canEdit() || s.State.Structure != e.state.Structure {
		return
	}
	t.corner, t.vertex = s.Main.Find(cursor).Corner, -1
	if t.holding = t.corner >= 0; t.holding {
		t.room = s.State.Room(t.corner)
	}
	t.drags++
}

func (e *Editor) moveCorner(cursor scene.Cursor) {
	t := &e.tools
	if !e.canEdit() {
		t.holding = false
		return
	}
	t.found.Corner = t.corner
	if v, ok := e.scenes.shown.Vertex(cursor, t.room); ok && v != t.vertex {
		t.vertex = v
		e.do(document.MoveCorner{Corner: t.corner, To: v, Drag: t.drags})
	}
}

// marks is all that decides what the tools draw over a pane.
type marks struct {
	scene                     *scene.Scene
	hovered, selected, corner int
	holding                   bool
	preview                   *document.Preview
	stops                     int // the first of preview's edges that are set by shift-clicks
}

func (e *Editor) marks(main bool) marks {
	t, s := &e.tools, e.scenes.shown
	m := marks{scene: s, hovered: max(t.found.Loop, t.listed), selected: indexOf(s.State, t.selected), corner: t.found.Corner}
	if main && e.canEdit() {
		m.holding, m.preview, m.stops = t.holding && t.found.Corner >= 0, e.doc.Preview(), len(t.through)
	}
	return m
}

// overlay keeps its strokes while the marks stay the same, so that the pane is not redrawn.
type overlay struct {
	marks
	halos, ribbons, preview, dots *render.Strokes
}

func (o *overlay) update(content *scene.Pane, m marks, room []mesh.Vertex) {
	if m == o.marks {
		return
	}
	*o = overlay{marks: m, dots: &render.Strokes{Outlined: !m.holding}}
	hovered, white := content.Halo(m.hovered, scene.RGB(scene.White))
	selected, blue := content.Halo(m.selected, scene.RGB(scene.Chosen))
	o.halos = &render.Strokes{List: slices.Concat(white, blue), Outlined: true}
	o.ribbons = &render.Strokes{List: slices.Concat(hovered, selected), XRay: true}
	if m.holding {
		o.dots.List = m.scene.Room(room)
	}
	if p, ok := content.Corner(m.corner); ok {
		o.dots.List = append(o.dots.List, scene.Dot(p, scene.RGB(scene.Ink), 13), scene.Dot(p, scene.RGB(scene.Emphasis), 11))
	}
	preview := m.preview
	if preview == nil {
		return
	}
	if preview.Loop != nil {
		o.preview = &render.Strokes{List: m.scene.Ribbon(preview.Loop, 8), Outlined: true, XRay: true}
	}
	for i, h := range preview.Stroke.Through {
		colour := scene.RGB(scene.White)
		if i < m.stops {
			colour = scene.RGB(scene.Emphasis)
		} else if preview.Loop == nil {
			colour = scene.RGB(scene.Alarm)
		}
		o.dots.List = append(o.dots.List, scene.Dot(m.scene.Middle(h), colour, 9))
	}
}
