package core_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"loopcube/core"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/mesh"
)

func TestScoreWeighsByArea(t *testing.T) {
	m := shapes.Map(shapes.Box(1, 1, 1), func(p mesh.Vec) mesh.Vec { return mesh.Vec{p[0], p[1], 2 * p[2]} })
	for _, c := range []struct {
		top      mesh.Label
		fidelity float64
		corners  int
	}{{4, 1, 8}, {0, 0.9, 6}, {5, 0.8, 8}} {
		var labels []mesh.Label
		for f := range mesh.Face(12) {
			labels = append(labels, mesh.NearestLabel(m.Normal(f)))
			if labels[f] == 4 {
				labels[f] = c.top
			}
		}
		if fidelity, corners := core.Score(m, labels); math.Abs(fidelity-c.fidelity) > 1e-12 || corners != c.corners {
			t.Errorf("top labelled %v: got %v with %d corners, want %+v", c.top, fidelity, corners, c)
		}
	}
}

func TestReadLabels(t *testing.T) {
	for _, text := range []string{
		"0\n5\n3\n", "0\r\n5\r\n3", "# labels\r0\r5\r3\r", "\xef\xbb\xbf0\n\n5\n3\n", "0, 5, 3", "0.0\n5.000e+00\n3\n",
		"\xff\xfe0\x00\n\x005\x00\n\x003\x00",
	} {
		if got, err := core.ReadLabels(strings.NewReader(text), 3); !slices.Equal(got, []mesh.Label{0, 5, 3}) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
	for text, want := range map[string]string{
		"0\n6\n1": "line 2", "0\n1\n-1": "line 3", "1.5 1 1": "line 1", "nan 1 1": "line 1",
		"": "0 labels", "1 1 1 1": "4 labels",
	} {
		if _, err := core.ReadLabels(strings.NewReader(text), 3); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzReadLabels(f *testing.F) {
	f.Add("0\n5\r\n3.0 # end")
	f.Fuzz(func(t *testing.T, text string) {
		labels, err := core.ReadLabels(strings.NewReader(text), 3)
		if err == nil && (len(labels) != 3 || slices.Max(labels) > 5) {
			t.Fatalf("accepted %d", labels)
		}
	})
}
