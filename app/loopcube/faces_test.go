package main

import (
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"loopcube/core/part"
)

func TestFaces(t *testing.T) {
	w := newWorkspace(t)
	w.write("named.obj", strings.Replace(ellOBJ, "f 6 1 7 12", "g inlet\nf 6 1 7 12", 1))
	w.run("faces named.obj", exitDone, "inlet  plane  2     0,1,0.5", "face1")
	var faces []part.Face
	w.check(json.Unmarshal([]byte(w.run("faces named.obj --json", exitDone)), &faces))
	if len(faces) != 8 || faces[0].Name != "inlet" || !faces[0].Named || faces[1].Area != 3 {
		t.Errorf("got %v", faces)
	}
	w.write("open.obj", strings.Replace(ellOBJ, "f 6 1 7 12", "", 1))
	w.run("faces open.obj", exitFailed, "--fill-holes")
	w.run("faces open.obj --fill-holes", exitDone, "opening1")
}

func TestScoreGoesByTheFilesTriangles(t *testing.T) {
	w := newWorkspace(t)
	// The triangle without area takes a label, and is then removed.
	w.write("a.obj", strings.Replace(ellOBJ, "f ", "f 1 1 2\nf ", 1))
	w.write("a.flag", "0  5 5 5 5 4 4 4 4 3 3 0 0 2 2 0 0 2 2 1 1")
	w.run("score a.obj a.flag", exitDone, "fidelity  1.000000")
}

func TestOddFileNames(t *testing.T) {
	w := newWorkspace(t)
	const odd = "gr\xf6\xdfe\nzwei"
	if os.Mkdir(w.path(odd), 0o777) != nil {
		t.Skip("this file system takes no such name")
	}
	w.write(odd+"/"+odd+".obj", ellOBJ)
	w.write(odd+"/bad"+odd+".stl", "no mesh")
	run := func(status int, args ...string) {
		cmd := w.command("")
		cmd.Args = append(cmd.Args, args...)
		w.expect(cmd, status)
	}
	run(exitDone, "segment", odd+"/"+odd+".obj", "-o", odd+"1", "--generations=0")
	run(exitDone, "hex", odd+"1/project.loopcube", "--output="+odd+".vtu", "--cells=24")
	run(exitDone, "info", odd+".vtu")
	run(exitFailed, "batch", odd, "-o", odd+"2", "--generations=0")
	for name, lines := range map[string]int{"results.csv": 3, "summary.md": 5} {
		if text := w.read(odd + "2/" + name); !utf8.ValidString(text) || strings.Count(text, "\n") != lines || !strings.Contains(text, `gr\xf6\xdfe\x0azwei`) {
			t.Errorf("%s is %q", name, text)
		}
	}
	if got := w.column(odd+"2", "status"); !slices.Equal(got, []string{"failed", "ok"}) || !strings.Contains(w.column(odd+"2", "message")[0], "bytes") {
		t.Errorf("got %q and %q", got, w.column(odd+"2", "message"))
	}
}
