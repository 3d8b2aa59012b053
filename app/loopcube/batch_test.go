package main

import (
	"encoding/csv"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// column returns one column of a batch's table.
func (w workspace) column(dir, name string) []string {
	w.Helper()
	rows, err := csv.NewReader(strings.NewReader(w.read(dir + "/results.csv"))).ReadAll()
	w.check(err)
	var cells []string
	for _, row := range rows[1:] {
		cells = append(cells, row[slices.Index(rows[0], name)])
	}
	return cells
}

func TestBatchGoesOnAndResumes(t *testing.T) {
	w := newWorkspace(t)
	w.write("in/=1+1.obj", ellOBJ)
	w.write("in/bad.stl", "no mesh")
	w.write("in/notes.txt", "no mesh")
	w.write("in/deep/b.OBJ", ellOBJ)
	const args = "batch in -o in/out --generations 0 --seed 3"
	w.run(args, exitFailed, "3 to segment", "1 of 3 meshes failed", "| in/deep ")
	for name, want := range map[string][]string{
		"file": {"'=1+1.obj", "bad.stl", "b.OBJ"}, "status": {"ok", "failed", "ok"}, "genus": {"0", "", "0"},
	} {
		if got := w.column("in/out", name); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
	if cpu, err := strconv.ParseFloat(w.column("in/out", "cpu_seconds")[0], 64); err != nil || cpu <= 0 {
		t.Errorf("CPU time %v: %v", cpu, err)
	}
	if r := w.report("in/out/in/deep/b"); r.Seed != 3 || r.Generations != 0 {
		t.Errorf("the flags were not passed on: %+v", r)
	}

	w.write("in/bad.stl", ellOBJ)
	w.run("batch in --seed=3 --generations=0 -o in/out --workers 1", exitDone, "1 to segment, 2 already done")
	w.write("in/deep/b.OBJ", ellOBJ+"# changed\n")
	w.check(os.Remove(w.path("in/out/in/bad/labels.flag")))
	w.run(args, exitDone, "2 to segment, 1 already done")
	w.run(args+" --fresh", exitDone, "3 to segment")
	w.run(args+" --body largest --fill-holes --time-limit 90 --orient off", exitDone, "3 to segment")
}

func TestShardsShareOneTable(t *testing.T) {
	w := newWorkspace(t)
	for _, name := range []string{"a", "b", "c"} {
		w.write("in/"+name+".obj", ellOBJ)
	}
	w.run("batch in -o out --generations 0 --shard 2/2", exitDone, "1 to segment", "Not run yet: 2 of 3")
	w.run("batch in -o out --generations 0 --shard 1/2", exitDone, "2 to segment")
	if got := w.column("out", "result"); !slices.Equal(got, []string{"in/a", "in/b", "in/c"}) {
		t.Errorf("got %q", got)
	}
	w.run("batch out -o again", exitFailed, "no mesh")
}

func TestBatchMakesHexMeshes(t *testing.T) {
	w := newWorkspace(t)
	w.write("in/a.obj", ellOBJ)
	const args = "batch in -o out --generations 0 --hex vtu --size 0.5 --name end=2,0.5,0.5"
	w.run(args+" --size end=0.5", exitDone, "24 cells", "| faithful ")
	for name, want := range map[string]string{"corners": "12", "cells": "24", "sj_min": "1.0000", "faithful": "true", "good": "true", "singular": "12", "jump": "1.00"} {
		if got := w.column("out", name)[0]; got != want {
			t.Errorf("%s is %s, want %s", name, got, want)
		}
	}
	w.run("info out/in/a/hexes.vtu", exitDone, "volume     3\n")
	w.run(args+" --size end=0.5", exitDone, "1 already done")
	w.run(args+" --size inlet=0.5", exitFailed, `no face "inlet"`)
	if w.column("out", "status")[0] != "failed" || w.column("out", "corners")[0] != "12" || w.column("out", "cells")[0] != "" {
		t.Errorf("the table is %s", w.read("out/results.csv"))
	}
	w.run("batch in -o out --cells 9", exitUsage, "--hex")
	w.run("batch in -o out --hex xyz --element hex20", exitUsage)
}
