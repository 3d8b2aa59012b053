package ui

import (
	"cmp"
	"fmt"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/core/hexmesh"
	"loopcube/core/mesh"
	"loopcube/ui/internal/scene"
	"loopcube/ui/internal/widget"
)

// sheetTool lights the sheet of the edge under the cursor, and changes the one that was clicked.
type sheetTool struct {
	hovered  litSheet
	selected litSheet // its edge stays while the mesh changes
}

// litSheet is the sheet of an edge, as it is drawn.
type litSheet struct {
	scene     *scene.Scene
	at, along mesh.Vec // along is zero for none
	sheet     *hexmesh.Sheet
	err       error // why there is none
	look      scene.SheetLook
}

// find looks again only if the edge or the scene has changed.
func (l *litSheet) find(s *scene.Scene, at, along mesh.Vec, colour uint32) {
	if l.scene == s && l.at == at && l.along == along {
		return
	}
	*l = litSheet{scene: s, at: at, along: along}
	if l.sheet, l.err = s.Products.Volume.Mesh.SheetAt(at, along); l.err == nil {
		l.look = s.Light(l.sheet, colour)
	}
}

func (t *sheetTool) back() (was bool) {
	was, t.selected = t.selected.along != mesh.Vec{}, litSheet{}
	return was
}

func (t *sheetTool) use(e *Editor, p *pointer) feedback {
	s := e.scenes.shown
	if s.Subject != scene.HexMesh || s.Products.Volume.Draft {
		return feedback{}
	}
	f := feedback{hint: "Point at an edge to see its sheet. Click to set its cells and their grading, or to collapse it."}
	if spot, ok := t.spot(s, p); ok {
		h := &t.hovered
		if h.find(s, spot.From.Lerp(spot.To, 0.5), spot.To.Sub(spot.From).Unit(), scene.Emphasis); h.err != nil {
			f.title, f.text = "No sheet to edit", sentence(h.err.Error())
		} else {
			f.title, f.text = "Sheet", fmt.Sprintf("Cells across: %d. In all: %s.", h.sheet.Cells, grouped(h.sheet.Cells*len(h.sheet.Middle)))
			f.decal, f.glass, f.lines = h.look.Rim, h.look.Middle, h.look.Edge
		}
		if p.clicked && h.err == nil {
			t.selected = litSheet{at: h.sheet.At, along: h.sheet.Along}
		}
	} else if p.clicked {
		t.selected = litSheet{}
	}
	if l := &t.selected; l.along != (mesh.Vec{}) {
		if l.find(s, l.at, l.along, scene.Chosen); l.err == nil {
			f.options, f.lines = func() { t.options(e) }, append(l.look.Edge[:len(l.look.Edge):len(l.look.Edge)], f.lines...)
			f.decal, f.glass = cmp.Or(f.decal, l.look.Rim), cmp.Or(f.glass, l.look.Middle)
		}
	}
	return f
}

func (t *sheetTool) spot(s *scene.Scene, p *pointer) (scene.GridSpot, bool) {
	if !p.onPane {
		return scene.GridSpot{}, false
	}
	return s.GridSpot(p.Cursor)
}

func (t *sheetTool) options(e *Editor) {
	k, l := e.kit, &t.selected
	if l.sheet == nil {
		return
	}
	edit := hexmesh.Edit{Kind: hexmesh.EditSheet, At: l.at, Along: l.along, Cells: l.sheet.Cells}
	if edits := e.state.Hex.Edits; len(edits) > 0 && edits[len(edits)-1].At == l.at {
		edit.Grading = edits[len(edits)-1].Grading
	}
	imgui.Dummy(k.V(236, 0))
	changed := widget.Optional(k, "Cells across", "From one side of the sheet to the other.", "", &edit.Cells) && edit.Cells > 0
	changed = widget.Optional(k, "Grading", "The last cell's length over the first's. The first is at the dot. Leave it empty to keep the spacing.",
		fmt.Sprintf("now %.2g", l.sheet.Grading), &edit.Grading) || changed
	step := func(label, tip string, cells int, enabled bool) command {
		return newCommand(label, "", 0, enabled && e.editable(), func() { edit.Cells, changed = cells, true }).explained(tip)
	}
	e.buttons(step("Fewer", "One cell fewer.", edit.Cells-1, edit.Cells > 1), step("More", "One cell more.", edit.Cells+1, true),
		step("Collapse", "Take the sheet out, so that its two sides become one.", 0, true))
	if !changed {
		return
	}
	if e.do(document.EditGrid{Edit: edit}); edit.Cells == 0 {
		t.selected = litSheet{}
	}
}
