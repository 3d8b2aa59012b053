package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"loopcube/core/mesh"
	"loopcube/core/project"
)

// loopcube runs the command line.
func (d *desktop) loopcube(args ...string) {
	d.t.Helper()
	if out, err := exec.Command("go", append([]string{"run", "../loopcube"}, args...)...).CombinedOutput(); err != nil {
		d.t.Fatalf("loopcube %v: %v: %s", args, err, out)
	}
}

// enter types into a field.
func (d *desktop) enter(label, text string) {
	d.t.Helper()
	d.click(label)
	d.xdotool("key", "ctrl+a")
	d.xdotool("type", text)
	d.xdotool("key", "Return")
}

// exportHexes writes the hex mesh into the folder for work, and returns the file.
func (d *desktop) exportHexes(name string) []byte {
	d.t.Helper()
	d.click("Export", "Hex mesh…")
	d.awaitDialog("Export: Hex mesh")
	d.xdotool("type", name)
	d.xdotool("key", "Return")
	d.await("the export", func(w seen) bool { return strings.HasPrefix(w.Notice, "Exported") })
	data, err := os.ReadFile(filepath.Join(d.work, name))
	d.check(err)
	return data
}

// Places on the sample "bearing".
var (
	onFootsEdge = mesh.Vec{54.8, 0.3, 12} // runs along Y, beside a bolt hole
	inBore      = mesh.Vec{-9.2, 12, 26.8}
)

func TestEditTheGridAndRepeatItOnTheCommandLine(t *testing.T) {
	d := newDesktop(t)
	model, path := filepath.Join(d.work, "bearing.ply"), filepath.Join(d.work, "project.loopcube")
	d.loopcube("sample", "bearing", "-o", model)
	d.loopcube("segment", model, "-o", d.work, "--generations", "0")
	p, err := project.Load(path)
	d.check(err)
	p.Hex.Cells = 3000
	d.check(project.Save(path, p))
	d.open(path)
	d.click("Meshes", "Hexes")
	last := d.await("the mesh", func(w seen) bool { return w.Cells > 0 })

	// Each edit is made, undone and done again.
	edit := func(what string, grows bool, do func()) {
		t.Helper()
		do()
		edited := d.await(what, func(w seen) bool { return w.Edits == last.Edits+1 && w.Cells > 0 })
		if grows && edited.Cells <= last.Cells {
			t.Errorf("%s took the cells from %d to %d", what, last.Cells, edited.Cells)
		}
		d.click("Undo")
		d.await(what+" undone", func(w seen) bool { return w.Edits == last.Edits && w.Cells == last.Cells })
		d.click("Redo")
		last = d.await(what+" redone", func(w seen) bool { return w.Edits == edited.Edits && w.Cells == edited.Cells })
	}
	edit("a box", true, func() {
		d.click("Refine a box")
		d.dragModel(mesh.Vec{24, -10, 24}, mesh.Vec{24, -2, 32})
	})
	edit("an O-grid", true, func() {
		d.click("Edit faces")
		d.clickModel(inBore)
		d.enter("O-grid", "2")
	})
	edit("a sheet", true, func() {
		d.click("Edit sheets")
		d.clickModel(onFootsEdge)
		d.enter("Cells across", "30")
	})
	edit("a repair", false, func() { d.click("Improve 1") })

	shown := d.exportHexes("shown.mesh")
	d.xdotool("key", "ctrl+s")
	d.await("the save", func(w seen) bool { return strings.HasPrefix(w.Notice, "Saved") })
	repeated := filepath.Join(d.work, "repeated.mesh")
	d.loopcube("hex", path, "-o", repeated)
	if data, err := os.ReadFile(repeated); err != nil || !bytes.Equal(data, shown) {
		t.Errorf("the command line makes another mesh of the project (%v)", err)
	}
}
