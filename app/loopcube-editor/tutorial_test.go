package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"loopcube/core/mesh"
)

// picture takes one for the tutorial, with ImageMagick, if LOOPCUBE_PICTURES names a folder for them.
func (d *desktop) picture(name string) {
	folder := os.Getenv("LOOPCUBE_PICTURES")
	if folder == "" {
		return
	}
	d.xdotool("mousemove", "700", "8")
	time.Sleep(2 * time.Second) // for the tooltip to go
	cmd := exec.Command("import", "-window", "root", "-strip", filepath.Join(folder, "tutorial-"+name+".png"))
	cmd.Env = d.env
	d.check(cmd.Run())
}

// TestTheTutorial follows the steps of docs/tutorial.md.
func TestTheTutorial(t *testing.T) {
	d := newDesktop(t)
	d.open("--size", "1024x640")
	d.click("File", "Samples", "Bearing")
	d.await("the sample", func(w seen) bool { return strings.HasPrefix(w.Title, "bearing") })
	d.click("Run")
	run := d.await("the segmentation", func(w seen) bool { return w.Corners > 0 })

	d.click("Slice", "Slice Y")
	d.clickModel(mesh.Vec{24, 13, 28})
	d.await("the new loops", func(w seen) bool { return w.Loops > run.Loops && w.Faults == 0 })
	d.picture("loop")

	d.click("Meshes", "Hexes")
	d.await("the mesh", func(w seen) bool { return w.Cells > 0 })
	d.clickModel(inBore)
	d.enter("Face", "bore")
	plain := d.await("the named face", func(w seen) bool { return w.Undo == "Name a face" && w.Cells > 0 })
	d.enter("O-grid", "3")
	d.await("the O-grid", func(w seen) bool { return w.Edits == 1 && w.Cells > plain.Cells })

	d.click("Edit sheets")
	d.clickModel(onFootsEdge)
	d.enter("Cells across", "12")
	d.await("the count", func(w seen) bool { return w.Edits == 2 })
	d.enter("Grading", "4")
	d.await("a flaw", func(w seen) bool { return w.Findings > 0 })
	d.picture("sheet")
	d.click("Improve 1")
	t.Log(d.await("the repair", func(w seen) bool { return w.Edits == 3 }).Notice)

	if file := string(d.exportHexes("bearing.inp")); !strings.Contains(file, "NSET=bore") || !strings.Contains(file, "C3D8") {
		t.Error("the file lacks the cells, or the face")
	}
}
