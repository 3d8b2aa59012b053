package ui

import (
	"fmt"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/core/mesh"
	"loopcube/ui/internal/scene"
)

// selectTool selects loops, and drags loops and corners.
type selectTool struct {
	held  scene.Finding // the corner or the loop
	drag  document.Drag
	place document.Place // where the loop was last sent

	room   []mesh.Vertex // where the corner can go
	shown  feedback      // of the room
	vertex mesh.Vertex   // where the corner was last sent
}

func (t *selectTool) back() bool { return false }

func (t *selectTool) use(e *Editor, p *pointer) feedback {
	s, found := e.scenes.shown, e.tools.found
	if s.Subject == scene.HexMesh {
		return e.pickFaces(p)
	}
	if !s.Editable() {
		return feedback{}
	}
	f := feedback{hint: e.nextStep()}
	if p.onPane && e.current() && !e.doc.Editing() && max(found.Corner, found.Loop) >= 0 {
		if imgui.SetMouseCursor(imgui.MouseCursorHand); p.pressed {
			p.held, *t = true, selectTool{held: found, drag: document.Drag{From: e.state, Number: p.drag}, vertex: -1}
		}
	}
	p.held, t.drag.Last = p.held && e.canEdit() && s.State.Model.Mesh == t.drag.From.Model.Mesh, p.released
	switch {
	case p.held && p.moved && t.held.Loop >= 0:
		t.slideLoop(e, p)
	case p.held && p.moved:
		t.moveCorner(e, p, &f)
	case p.clicked && found.Loop >= 0:
		e.tools.selected, e.tab = s.State.Structure.Loops[found.Loop], loopsTab
	case p.clicked:
		e.tools.selected = nil
	default:
		f.title, f.text = details(s, found)
	}
	if ghost := e.doc.Ghost(); ghost != nil && e.canEdit() {
		f.lines = s.Ribbon(ghost, previewWidth)
	}
	return f
}

func (t *selectTool) slideLoop(e *Editor, p *pointer) {
	e.tools.found, e.tab = t.held, loopsTab
	before := t.place
	if p.onModel {
		t.place = p.spot.Place
	}
	if t.place != before || p.released && t.place != (document.Place{}) {
		e.do(document.SlideLoop{Drag: t.drag, Loop: t.held.Loop, To: t.place})
	}
}

func (t *selectTool) moveCorner(e *Editor, p *pointer, f *feedback) {
	s, from := e.scenes.shown, t.drag.From
	if t.room == nil {
		t.room = from.Room(t.held.Corner)
		if p.held = t.room != nil; from.Slides(t.held.Corner) {
			t.shown.dots = s.Rail(t.room)
		} else {
			t.shown.decal = s.Room(t.room)
		}
	}
	e.tools.found, f.dots, f.decal = t.held, t.shown.dots, t.shown.decal
	if v, ok := s.Vertex(p.Cursor, t.room); ok && (v != t.vertex || p.released) {
		t.vertex = v
		e.do(document.DragCorner{Drag: t.drag, Corner: t.held.Corner, To: v})
	}
}

func (e *Editor) nextStep() string {
	switch s := e.scenes.shown; {
	case len(s.State.Structure.Loops) == 0:
		return "Press Run to segment it, or slice it by hand."
	case !s.State.Structure.Valid():
		return "The red regions need more loops. Slice on, or press Hint or Complete."
	case e.selectedLoop() != nil:
		return "Drag the loop to slide it. P pins it, and Del deletes it."
	}
	return ""
}

func details(s *scene.Scene, found scene.Finding) (title, text string) {
	switch {
	case found.Corner >= 0:
		seg := s.State.Segmentation
		p := seg.Mesh.Points[seg.Corners[found.Corner].Vertex]
		advice := "Drag it on the model to move it."
		if s.State.Slides(found.Corner) {
			advice = "Drag it along its edge on the model."
		}
		return fmt.Sprint("Corner ", found.Corner), fmt.Sprintf("At (%.5g, %.5g, %.5g)\n%s", p[0], p[1], p[2], advice)
	case found.Loop >= 0:
		structure, crossings := s.State.Structure, 0
		for _, g := range structure.Segments {
			if int(g.Loop) == found.Loop && g.From >= 0 {
				crossings++
			}
		}
		l, role := structure.Loops[found.Loop], "Click to select it, or drag to slide it."
		if l.Pinned {
			role = "Pinned.\n" + role
		}
		if structure.Valid() && !structure.Removable(found.Loop) {
			role = "The polycube needs it.\n" + role
		}
		return loopTitle(l, found.Loop), fmt.Sprintf("%d crossings\n%s", crossings, role)
	case found.Patch >= 0:
		facts := s.Patches[found.Patch]
		return fmt.Sprintf("Patch %d, facing %v", found.Patch, s.State.Segmentation.Patches[found.Patch].Label),
			fmt.Sprintf("Fidelity %.3f\n%.1f%% of the surface", facts.Fidelity, 100*facts.Share)
	}
	return "", ""
}
