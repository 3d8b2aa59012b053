package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"loopcube/core/mesh"
)

// undo takes back one step, and waits until the window is as it was before that step.
func (d *desktop) undo(before seen) {
	d.t.Helper()
	d.xdotool("key", "ctrl+z")
	d.await("the state before", func(w seen) bool {
		return strings.HasPrefix(w.Notice, "Undid") && w.Loops == before.Loops && w.Faults == before.Faults && w.Fidelity == before.Fidelity
	})
}

func TestSliceSlideAndTakeHints(t *testing.T) {
	d := newDesktop(t)
	d.open()
	d.openTorus()
	empty := d.awaitLoops(0)
	d.click("Slice", "Slice Y")
	d.clickModel(mesh.Vec{19, 1, 19})
	d.awaitLoops(2)
	d.undo(empty)

	d.xdotool("key", "z")
	d.clickModel(mesh.Vec{20, 7, 0})
	d.awaitLoops(2)
	d.xdotool("key", "x")
	d.clickModel(mesh.Vec{20, 7, 0})
	sliced := d.awaitLoops(3)

	d.click("Select")
	d.dragModel(mesh.Vec{20, 6.9, 3}, mesh.Vec{0, 7, 20})
	d.await("the slide", func(w seen) bool { return w.Loops == sliced.Loops && w.Undo == "Slide X loop" })
	d.undo(sliced)

	d.click("Hint", "Accept")
	d.await("the first hint taken", func(w seen) bool { return w.Undo == "Accept a hint" })
	d.undo(sliced)
	for w := sliced; w.Faults > 0; {
		left := d.await("a hint", func(w seen) bool { return strings.Contains(w.Hint, "Steps left") }).Hint
		d.click("Main pane")
		w = d.await("the next hint", func(w seen) bool { return w.Hint != left })
	}
}

func TestNameAFaceAndExportTheMesh(t *testing.T) {
	d := newDesktop(t)
	d.check(os.WriteFile(filepath.Join(d.work, "box.obj"), []byte(box), 0o600))
	d.open("box.obj")
	d.click("Initialize")
	d.awaitLoops(3)
	d.click("Meshes", "Hexes")
	d.await("the mesh", func(w seen) bool { return w.Cells > 0 })
	d.clickModel(mesh.Vec{2.5, 1, 1})
	d.click("Face")
	d.xdotool("key", "ctrl+a", "l", "i", "d", "Return")
	d.await("the named face", func(w seen) bool { return w.Controls["Face lid"] != [2]float64{} })
	d.click("Export", "Hex mesh…")
	d.awaitDialog("Export: Hex mesh")
	d.xdotool("key", "a", "period", "i", "n", "p", "Return")
	d.await("the export", func(w seen) bool { return strings.HasPrefix(w.Notice, "Exported") })
	if data, err := os.ReadFile(filepath.Join(d.work, "a.inp")); err != nil || !strings.Contains(string(data), "lid") {
		t.Errorf("the file lacks the face (%v)", err)
	}
}

const box = "v 0 0 0\nv 3 0 0\nv 3 2 0\nv 0 2 0\nv 0 0 1\nv 3 0 1\nv 3 2 1\nv 0 2 1\nf 1 4 3 2\nf 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\nf 5 6 7 8\n"

func TestPaintALabel(t *testing.T) {
	d := newDesktop(t)
	d.check(os.WriteFile(filepath.Join(d.work, "box.obj"), []byte(box), 0o600))
	d.open("box.obj")
	painted := func(what string, holds func(dabs int) bool) {
		d.t.Helper()
		d.await(what, func(w seen) bool { return holds(w.Wishes) })
	}
	d.click("Paint", "Paint +Y")
	d.clickModel(mesh.Vec{3, 1, 0.5})
	painted("a painted face", func(dabs int) bool { return dabs == 1 })
	d.click("Brush")
	d.dragModel(mesh.Vec{1.5, 1, 1}, mesh.Vec{2.5, 0.5, 1})
	painted("a stroke", func(dabs int) bool { return dabs > 2 })
	d.xdotool("key", "ctrl+z")
	painted("the face alone", func(dabs int) bool { return dabs == 1 })
	d.xdotool("key", "ctrl+z")
	painted("no paint", func(dabs int) bool { return dabs == 0 })
}

func TestDragACornerMarkACurveAndSearchLocally(t *testing.T) {
	d := newDesktop(t)
	d.check(os.WriteFile(filepath.Join(d.work, "box.obj"), []byte(box), 0o600))
	d.open("box.obj")
	d.click("Slice")
	for i, at := range []mesh.Vec{{1.5, 1, 1}, {0.7, 1, 1}, {3, 0.5, 0.5}} {
		d.click("Slice " + mesh.Axis(i).String())
		d.clickModel(at)
		d.awaitLoops(i + 1)
	}
	cube := d.await("a cube", func(w seen) bool { return w.Corners == 8 })
	wished := func(what string) {
		t.Helper()
		d.await(what, func(w seen) bool { return w.Wishes == 1 && w.Corners == 8 })
		d.xdotool("key", "ctrl+z")
		d.await("no wish", func(w seen) bool { return w.Wishes == 0 && w.Fidelity == cube.Fidelity })
	}
	d.click("Select")
	d.dragModel(mesh.Vec{3, 2, 1}, mesh.Vec{1, 1.5, 1}) // across the X loop
	d.await("a worse fit", func(w seen) bool { return w.Fidelity < cube.Fidelity })
	wished("the corner's place")
	d.click("Curves", "Ignore")
	d.clickModel(mesh.Vec{2.3, 2, 1})
	wished("the mark")
	d.click("Detail", "Simpler here")
	d.clickModel(mesh.Vec{2.3, 1.4, 1})
	wished("the search")
}
