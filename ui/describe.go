package ui

import (
	"encoding/json"

	"loopcube/core/mesh"
)

// description is the window as a script needs to know it. docs/editor.md lists the fields.
type description struct {
	Title       string                `json:"title"`
	Settled     bool                  `json:"settled"`
	Dialog      string                `json:"dialog"`
	Notice      string                `json:"notice"`
	Hint        string                `json:"hint"`
	Wishes      int                   `json:"wishes"`
	Corners     int                   `json:"corners"`
	Undo        string                `json:"undo"`
	Cells       int                   `json:"cells"`
	Edits       int                   `json:"edits"`
	Findings    int                   `json:"findings"`
	Loops       int                   `json:"loops"`
	Faults      int                   `json:"faults"`
	Generations int                   `json:"generations"`
	Fidelity    float64               `json:"fidelity"`
	Controls    map[string][2]float32 `json:"controls"`
	View        *[3][4]float64        `json:"view,omitempty"`
}

// Describe returns JSON that tells scripts what the last frame showed, and where to click.
func (e *Editor) Describe() ([]byte, error) {
	d := description{Title: e.Title(), Settled: e.Settled(), Notice: e.doc.Notice(), Hint: e.tools.feedback.hint, Controls: e.kit.Controls}
	d.Undo, _ = e.doc.Steps()
	if dialog := e.dialog(); dialog != nil {
		d.Dialog = dialog.Title
	}
	if s := e.state; s != nil {
		d.Loops, d.Faults = len(s.Structure.Loops), len(s.Structure.Faults())
		d.Generations, d.Fidelity = s.Search.Generations, s.Fidelity
		w := s.Model.Wishes()
		d.Corners, d.Wishes = s.Corners, len(w.Paint)+len(w.Curves)+len(w.Corners)+len(w.Detail)
		if v := e.doc.Products().Volume; v.Fits(s) {
			d.Cells, d.Edits, d.Findings = len(v.Mesh.Cells), len(s.Hex.Edits)+len(s.Hex.Refine), len(v.Findings)
		}
	}
	if e.scenes.shown.Main != nil {
		d.View = e.viewMatrix()
	}
	return json.Marshal(d)
}

// viewMatrix takes (x, y, z, 1) in the model's coordinates to (u·w, v·w, w), for the place (u, v)
// in the window. That map is affine, so four points decide it.
func (e *Editor) viewMatrix() *[3][4]float64 {
	space, pane := e.scenes.shown.Space, &e.view.panes[0]
	image := func(p mesh.Vec) mesh.Vec {
		h := e.view.camera.Homogeneous(space.Point(p), point(pane.size))
		return mesh.Vec{h[0] + float64(pane.at.X)*h[2], h[1] + float64(pane.at.Y)*h[2], h[2]}
	}
	var m [3][4]float64
	centre := image(space.Centre)
	for row := range m {
		m[row][3] = centre[row]
		for a := range mesh.Axis(3) {
			step := mesh.LabelOf(a, false).Vec().Scale(1 / space.Scale)
			m[row][a] = (image(space.Centre.Add(step))[row] - centre[row]) * space.Scale
			m[row][3] -= m[row][a] * space.Centre[a]
		}
	}
	return &m
}
