package batch

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"loopcube/app/internal/process"
	"loopcube/core/export"
)

func TestNamesStayText(t *testing.T) {
	for _, name := range []string{"=cmd()", "+a.stl", "-a.stl", "@a", "\t=1", " =1", "007", "1e5", "2024-01", "3/4"} {
		if asText(name) != "'"+printable(name) {
			t.Errorf("%q is not protected", name)
		}
	}
	for _, name := range []string{"", "e", "7connected.stl", "a=b.obj"} {
		if asText(name) != name {
			t.Errorf("%q was changed", name)
		}
	}
	text, err := table([]row{{item: item{path: "größe.stl"}}}, false)
	if err != nil || !bytes.HasPrefix(text, []byte("\ufefffolder,")) {
		t.Errorf("got %q, %v", text, err)
	}
}

func TestResultsNeverCollide(t *testing.T) {
	items := []item{
		{path: "x/a.stl", folder: "x"}, {path: "x/A.obj", folder: "x"}, {path: "y/x/a.stl", folder: "x"},
		{path: "x/a-obj.ply", folder: "x"}, {path: "x/b.stl", folder: "x"}, {path: "x/b/c.stl", folder: "x/b"}, {path: "x/...stl", folder: "x"},
	}
	nameResults(items)
	var got []string
	for _, it := range items {
		got = append(got, it.result)
	}
	if want := strings.Fields("x/a-stl x/A-obj-2 x/a-stl-2 x/a-obj x/b-stl x/b/c x/mesh"); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestSummaryAveragesWhatSucceeded(t *testing.T) {
	rows := []row{
		{item{folder: "a"}, record{Cost: process.Cost{Seconds: 2, CPUSeconds: 1}, Report: export.Summary{Fidelity: 0.8, Ceiling: 1, Corners: 8}}},
		{item{folder: "a"}, record{Cost: process.Cost{Seconds: 5, CPUSeconds: 9, PeakBytes: 7e6}, Report: export.Summary{Fidelity: 0.9, Ceiling: 0.9, Corners: 13}}},
		{item{folder: "b"}, record{Error: "no mesh"}},
	}
	got := strings.Join(strings.Fields(strings.ReplaceAll(summarize(rows, 3), "|", "")), " ")
	if want := "a 2 0 0.9500 0.8500 10.5 3.00 5.0 7 b 1 1 - - - - - - (all) 3 1 0.9500 0.8500 10.5 3.00 5.0 7"; !strings.Contains(got, want) {
		t.Errorf("got %s", got)
	}
}
