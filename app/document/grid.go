package document

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"loopcube/core/hexmesh"
	"loopcube/core/mesh"
)

// EditGrid changes the hex mesh that is shown, and notes that in the settings. An edit that cannot be made changes
// nothing, and the notice says why. One of the same kind and place as the last takes the place of that, and one for the
// O-grid of a face that of the face's earlier one.
type EditGrid struct{ Edit hexmesh.Edit }

func (a EditGrid) apply(d *Document) {
	label := map[hexmesh.EditKind]string{
		hexmesh.EditSheet: "Change a sheet", hexmesh.EditPadding: "Change an O-grid", hexmesh.EditImprove: "Improve here",
	}[a.Edit.Kind]
	shown := d.Products().Volume
	if shown == nil || shown.Draft {
		d.notice = "Wait for the hex mesh first."
		return
	}
	if err := a.Edit.Validate(); err != nil && !a.removesPadding() {
		d.notice = fmt.Sprintf(refusal, err)
		return
	}
	d.edit(job{name: label, run: func(ctx context.Context, t *task) error {
		next, settings := *t.state, t.state.Hex.Clone()
		if next.Segmentation != shown.of.Segmentation {
			return nil
		}
		var index int
		settings.Edits, index = a.among(settings.Edits)
		next.Hex = &settings
		v, err := t.volume(ctx, &next, shown.Asked, shown, func(m *hexmesh.Mesh) {
			edited := next.newDraft(m)
			d.send(func() { t.edited = edited })
		})
		if err != nil {
			return err
		}
		if index >= 0 && v.Mesh.Unkept[index] != nil {
			a.refuse(t, v.Mesh.Unkept[index])
		} else {
			t.commit(label, &next, difference(shown.Mesh, v.Mesh))
			t.keep(next.Segmentation, func(p *Products) { p.Volume, t.edited = v, nil })
		}
		return nil
	}})
}

const refusal = "Nothing was changed: %v."

func (a EditGrid) removesPadding() bool {
	return a.Edit.Kind == hexmesh.EditPadding && a.Edit.Cells == 0
}

// among returns some edits with this one, and its index. That is -1 if it only takes back an earlier one.
func (a EditGrid) among(edits []hexmesh.Edit) ([]hexmesh.Edit, int) {
	i := slices.IndexFunc(edits, func(e hexmesh.Edit) bool { return e.Kind == a.Edit.Kind && e.At == a.Edit.At })
	switch last := len(edits) - 1; {
	case a.removesPadding():
		if i >= 0 {
			edits = slices.Delete(edits, i, i+1)
		}
		return edits, -1
	case a.Edit.Kind == hexmesh.EditPadding && i >= 0:
	case a.Edit.Kind == hexmesh.EditSheet && last >= 0 && edits[last].Kind == hexmesh.EditSheet && edits[last].At == a.Edit.At && edits[last].Cells > 0:
		i = last
	default:
		return append(edits, a.Edit), len(edits)
	}
	edits[i] = a.Edit
	return edits, i
}

func (a EditGrid) refuse(t *task, why error) {
	t.post(func(d *Document) {
		d.notice = fmt.Sprintf(refusal, why)
		if errors.Is(why, hexmesh.ErrNoGain) && !t.state.Hex.Resegment {
			d.stuck = &a.Edit.At
		}
	})
}

// Stuck returns the place at which no change of the cells was better, so that only other loops could help; or nil.
// It waits for Dismiss, or a change.
func (d *Document) Stuck() *mesh.Vec { return d.stuck }

// difference lists the figures that an edit has changed.
func difference(before, after *hexmesh.Mesh) (text string) {
	note := func(name, format string, from, to float64) {
		if a, b := fmt.Sprintf(format, from), fmt.Sprintf(format, to); a != b {
			text += fmt.Sprintf("%s: from %s to %s. ", name, a, b)
		}
	}
	note("Cells", "%.0f", float64(len(before.Cells)), float64(len(after.Cells)))
	note("Least scaled Jacobian", "%.3f", before.Quality.MinJacobian, after.Quality.MinJacobian)
	note("Poor cells", "%.2f%%", 100*before.Quality.Poor, 100*after.Quality.Poor)
	return strings.TrimSpace(text)
}

// Padding returns the edit that gives a face of the mesh its O-grid. If there is none, it has no cells.
func (v *Volume) Padding(face string) hexmesh.Edit {
	for _, e := range v.Settings.Edits {
		if e.Kind == hexmesh.EditPadding && faceAt(v.Mesh, e.At) == face {
			return e
		}
	}
	e := hexmesh.Edit{Kind: hexmesh.EditPadding}
	if points := pointsOn(v.Mesh, face); points != nil {
		e.At = points[len(points)/2]
	}
	return e
}

// faceAt returns the name of the face that is nearest to a point.
func faceAt(m *hexmesh.Mesh, at mesh.Vec) string { return m.Faces[m.FaceOf[nearestQuad(m, at)]] }

// describe says in a few words what an edit does.
func describe(m *hexmesh.Mesh, e hexmesh.Edit) string {
	switch face := faceAt(m, e.At); {
	case e.Kind == hexmesh.EditImprove:
		return "Improved at " + face
	case e.Kind == hexmesh.EditPadding:
		return fmt.Sprintf("O-grid of %d on %s", e.Cells, face)
	case e.Cells == 0:
		return "Sheet collapsed at " + face
	default:
		return fmt.Sprintf("Sheet of %d at %s", e.Cells, face)
	}
}
