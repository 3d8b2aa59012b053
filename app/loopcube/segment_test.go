package main

import (
	"fmt"
	"maps"
	"strings"
	"testing"

	"loopcube/core/export"
	"loopcube/core/project"
)

func TestSegmentAndContinue(t *testing.T) {
	w := newWorkspace(t)
	w.run("segment ell.obj -o a --generations 0 --seed 5 --beta 0.002", exitDone, "Wrote the result to a")
	start := w.files("a")
	if r := w.report("a"); len(start) != 6 || r.Generations != 0 || r.Seed != 5 || r.Source != "ell.obj" {
		t.Fatalf("%d files, report %+v", len(start), r)
	}

	w.run("segment a/project.loopcube -o same --generations 0", exitDone)
	if w.read("same/labels.flag") != start["labels.flag"] || w.read("same/surface.obj") != start["surface.obj"] {
		t.Error("exporting a project changed its segmentation")
	}

	w.run("segment a/project.loopcube -o a --chi 7", exitDone, "generation ", "Fidelity 1.0000", "12 corners")
	p, err := project.Load(w.path("a/project.loopcube"))
	w.check(err)
	if o := p.Options; o.Seed != 5 || o.Beta != 0.002 || o.Chi != 7 || p.Generations == 0 {
		t.Errorf("continued for %d generations with %+v", p.Generations, o)
	}
	w.run("score a/surface.obj a/labels.flag", exitDone, "fidelity  1.000000", "corners   12")
	w.run("info a/project.loopcube", exitDone, "fidelity   1.0000", "corners    12")

	p.Loops, p.Segmentation = p.Loops[:1], nil
	w.check(project.Save(w.path("partial.loopcube"), p))
	w.run("segment partial.loopcube -o completed", exitDone, "12 corners")

	w.write("cut.loopcube", start["project.loopcube"][:200])
	w.run("segment cut.loopcube -o b", exitFailed, "damaged")
}

func TestWorkersDoNotChangeTheResult(t *testing.T) {
	w := newWorkspace(t)
	w.run("sample", exitDone)
	w.run("segment figure.ply -o one --generations 3 --workers 1", exitDone)
	w.run("segment figure.ply -o two --generations 3 --workers 2", exitDone)
	for _, name := range export.FolderFiles() {
		if name != export.ReportFile && w.read("one/"+name) != w.read("two/"+name) {
			t.Errorf("%s differs", name)
		}
	}
}

func TestOrient(t *testing.T) {
	w := newWorkspace(t)
	var turned strings.Builder
	for line := range strings.Lines(ellOBJ) {
		var x, y, z float64
		if _, err := fmt.Sscanf(line, "v %g %g %g", &x, &y, &z); err == nil {
			line = fmt.Sprintln("v", 0.8*x+0.6*y, 0.8*y-0.6*x, z)
		}
		turned.WriteString(line)
	}
	w.write("turned.obj", turned.String())
	w.run("segment turned.obj -o out --orient auto", exitDone, "Fidelity 1.0000", "axes are")
	w.run("info out/project.loopcube", exitDone, "ceiling    1.0000", "fidelity   1.0000")
	if r := w.report("out"); r.Rotation == nil || r.Fidelity > 0.9 || r.Corners != 12 {
		t.Errorf("got %+v", r)
	}
	w.run("segment out/project.loopcube -o back --orient off --generations 0", exitDone, "axes change")
	if w.report("back").Rotation != nil {
		t.Error("--orient off kept the rotation")
	}
}

func TestTimeLimitEndsAnEndlessSearch(t *testing.T) {
	newWorkspace(t).run("segment ell.obj -o out --preset paper --chi 100000 --time-limit 0.3", exitDone, "Wrote the result")
}

func TestDefectsAndTheirRemedies(t *testing.T) {
	w := newWorkspace(t)
	w.write("open.obj", strings.Replace(ellOBJ, "f 1 2 8 7\n", "", 1))
	w.write("two.obj", ellOBJ+"v 5 0 0\nv 6 0 0\nv 5 1 0\nv 5 0 1\nf 13 15 14\nf 13 14 16\nf 14 15 16\nf 15 13 16\n")
	for name, flag := range map[string]string{"open": "--fill-holes", "two": "--body largest"} {
		args := fmt.Sprintf("segment %s.obj -o %[1]s --generations 0 ", name)
		w.run(args, exitFailed, strings.Fields(flag)[0])
		if exists(w.path(name)) {
			t.Errorf("the refusal of %s left a folder", name)
		}
		if w.run(args+flag, exitDone, "Repaired"); len(w.report(name).Repairs) == 0 {
			t.Errorf("%s is not in the report", flag)
		}
	}
}

func TestUnusableOutputIsReportedFirst(t *testing.T) {
	w := newWorkspace(t)
	w.write("bad.obj", "never read")
	w.run("segment bad.obj -o ell.obj", exitFailed, "cannot write")
	w.run("segment bad.obj -o ell.obj/below", exitFailed, "cannot write")
	w.write("out/surface.obj", ellOBJ)
	w.run("segment out/surface.obj -o ./out/", exitFailed, "overwrite the input")
	if !maps.Equal(w.files("out"), map[string]string{"surface.obj": ellOBJ}) {
		t.Error("the input's folder changed")
	}
}

func TestFailedStartSavesTheClosestAttempt(t *testing.T) {
	w := newWorkspace(t)
	w.run("sample mug", exitDone)
	w.run("segment ell.obj -o out --generations 0", exitDone)
	want := w.files("out")
	for _, name := range []string{"closest.loopcube", "closest-2.loopcube"} {
		w.run("segment mug.ply -o out --start-budget 1ns", exitFailed, "--start-budget", name)
		w.run("info out/"+name, exitDone, "genus      1")
		want[name] = w.read("out/" + name)
	}
	if !maps.Equal(w.files("out"), want) {
		t.Error("an earlier result changed")
	}
}
