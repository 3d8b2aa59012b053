package main

import (
	"errors"
	"image/png"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"loopcube/assets"
	"loopcube/core"
	"loopcube/core/export"
	"loopcube/core/mesh"
	"loopcube/core/meshio"
	"loopcube/core/project"
)

func (d *desktop) openTorus() {
	d.click("File", "Samples", "Torus")
	d.await("the torus", func(w seen) bool { return strings.HasPrefix(w.Title, "torus") })
}

// sliceTorus clicks ten loops together. Every point is in sight from the home view.
func (d *desktop) sliceTorus() seen {
	slices := []mesh.Vec{{0, 7, 20}, {0, 7, -20}, {16, 7, 12}, {-16, 7, -12}}
	n := 0
	add := func(p mesh.Vec) {
		d.clickModel(p)
		n++
		d.awaitLoops(n)
	}
	d.click("Add Y loop")
	add(mesh.Vec{19, 1, 19})
	add(mesh.Vec{-9.2, 1, -9.2})
	d.xdotool("key", "x")
	for _, p := range slices {
		add(p)
	}
	d.xdotool("key", "z")
	for _, p := range slices {
		add(mesh.Vec{p[2], p[1], p[0]})
	}
	return d.awaitLoops(n)
}

func TestSliceEvolveAndExportTheTorus(t *testing.T) {
	d := newDesktop(t)
	editor := d.open()
	d.openTorus()
	start := d.sliceTorus()
	if start.Faults != 0 || start.Fidelity < 0.5 {
		t.Fatalf("the clicks left %d faults, and fidelity %g", start.Faults, start.Fidelity)
	}

	d.click("Optimize", "Step")
	evolved := d.await("a generation", func(w seen) bool { return w.Generations == 1 })
	d.xdotool("key", "ctrl+z")
	d.await("the start again", func(w seen) bool { return w.Generations == 0 && w.Fidelity == start.Fidelity })
	d.xdotool("key", "ctrl+z")
	d.await("an incomplete start", func(w seen) bool { return w.Loops == start.Loops-1 })
	d.xdotool("key", "ctrl+y")
	d.awaitLoops(start.Loops)
	d.click("Redo")
	d.await("the generation again", func(w seen) bool { return w.Generations == 1 && w.Fidelity == evolved.Fidelity })

	d.click("Export", "All result files…")
	d.awaitDialog("Export: All result files")
	d.xdotool("key", "o", "u", "t", "Return")
	d.await("the export", func(w seen) bool { return strings.HasPrefix(w.Notice, "Exported") })
	checkResult(t, filepath.Join(d.work, "out"), evolved.Fidelity)

	d.click("Export", "All result files…")
	d.awaitDialog("Export: All result files")
	d.xdotool("key", "o", "u", "t", "Return")
	d.awaitDialog("Overwrite?")
	d.click("Overwrite")
	d.awaitDialog("")

	d.click("File", "Quit")
	d.awaitDialog("Save your changes?")
	d.click("Discard")
	d.check(editor.Wait())
	if entries, err := os.ReadDir(d.work); err != nil || len(entries) != 1 {
		t.Errorf("the working folder holds %v (%v), want only the export", entries, err)
	}
	if copies, err := filepath.Glob(filepath.Join(d.config, "loopcube", "recovery", "*")); err != nil || len(copies) != 0 {
		t.Errorf("discarded work is still in %v (%v)", copies, err)
	}
}

// checkResult reads an exported folder back.
func checkResult(t *testing.T, dir string, fidelity float64) {
	surface, repairs, err := meshio.Load(filepath.Join(dir, export.SurfaceFile), meshio.Options{})
	if err != nil || len(repairs) > 0 || surface.Genus() != 1 {
		t.Fatalf("the surface is no clean torus: %v, repairs %v", err, repairs)
	}
	text, err := os.ReadFile(filepath.Join(dir, export.LabelsFile))
	if err != nil {
		t.Fatal(err)
	}
	labels, err := core.ReadLabels(strings.NewReader(string(text)), len(surface.Triangles))
	if err != nil {
		t.Fatal(err)
	}
	if got, corners := core.Score(surface, labels); math.Abs(got-fidelity) > 1e-9 || corners < 12 {
		t.Errorf("the files have fidelity %g and %d corners; the window showed %g", got, corners, fidelity)
	}
	p, err := project.Load(filepath.Join(dir, export.ProjectFile))
	if err != nil {
		t.Fatal(err)
	}
	if err := p.Segmentation.Validate(); err != nil {
		t.Error(err)
	}
	cube, err := os.ReadFile(filepath.Join(dir, export.PolycubeFile))
	if faces := strings.Count(string(cube), "\nf "); err != nil || faces != len(p.Segmentation.Patches) {
		t.Errorf("the polycube has %d faces for %d patches (%v)", faces, len(p.Segmentation.Patches), err)
	}
}

func TestWorkSurvivesAKill(t *testing.T) {
	d := newDesktop(t)
	editor := d.open()
	d.openTorus()
	d.click("Add Y loop")
	d.clickModel(mesh.Vec{19, 1, 19})
	d.await("a copy of the loop", func(seen) bool {
		copies, err := filepath.Glob(filepath.Join(d.config, "loopcube", "recovery", "[0-9]*.loopcube"))
		return err == nil && len(copies) == 1
	})
	d.check(editor.Process.Kill())
	if editor.Wait() == nil {
		t.Fatal("the editor was not killed")
	}
	d.open()
	d.click("Recover")
	if w := d.awaitLoops(1); !strings.HasPrefix(w.Title, "torus*") {
		t.Errorf("the title is %q, want an unsaved torus", w.Title)
	}
}

func exitStatus(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	}
	return 0
}

func TestScreenshot(t *testing.T) {
	d := newDesktop(t)
	d.check(d.editor("--screenshot", "shot.png", "--size", "900x600").Run())
	file, err := os.ReadFile(filepath.Join(d.work, "shot.png"))
	d.check(err)
	picture, err := png.Decode(strings.NewReader(string(file)))
	d.check(err)
	// The backdrop is bluish, and the clay of the model yellowish.
	if r, _, b, _ := picture.At(615, 320).RGBA(); picture.Bounds().Dx() != 900 || r <= b {
		t.Errorf("a picture of %v has %v where the model should be", picture.Bounds(), picture.At(615, 320))
	}
	out, err := d.editor("missing.stl", "--screenshot", "shot.png").CombinedOutput()
	if exitStatus(err) != exitFailed || !strings.Contains(string(out), "missing.stl") {
		t.Errorf("a missing file gave %v: %s", err, out)
	}
}

func TestRefusals(t *testing.T) {
	d := newDesktop(t)
	for _, c := range []struct {
		env, argument, want string
		status              int
	}{
		{"DISPLAY=", "--screenshot=x.png", "loopcube segment", exitFailed},
		{"MESA_GL_VERSION_OVERRIDE=3.3", "--screenshot=x.png", "OpenGL 4.1", exitFailed},
		{"", "--size=large", "--help", exitUsage},
	} {
		cmd := d.editor(c.argument)
		cmd.Env = append(cmd.Env, c.env)
		if out, err := cmd.CombinedOutput(); exitStatus(err) != c.status || !strings.Contains(string(out), c.want) || strings.Count(string(out), "\n") != 2 {
			t.Errorf("%s %s gave %v: %s", c.env, c.argument, err, out)
		}
	}
}

func TestPasteFromAnEmptyClipboardAndOpenAnOddName(t *testing.T) {
	d := newDesktop(t)
	torus, err := assets.Sample("torus")
	d.check(err)
	d.check(os.WriteFile(filepath.Join(d.work, "caf\xe9\n.ply"), torus, 0o600))
	d.open()
	d.xdotool("key", "ctrl+o")
	d.awaitDialog("Open a mesh or a project")
	d.xdotool("key", "ctrl+v")
	d.click("caf%E9%0A.ply", "Open")
	d.await("the model", func(w seen) bool { return w.Title == "caf%E9%0A.ply - Loopcube" })
}
