package document

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"loopcube/core"
)

// bentBar is a square bar round three eighths of a circle.
func bentBar() string {
	const rings = 24
	var obj strings.Builder
	for i := range rings + 1 {
		sin, cos := math.Sincos(0.75 * math.Pi * float64(i) / rings)
		for _, c := range [][2]float64{{5, 0}, {5, 1}, {6, 1}, {6, 0}} {
			fmt.Fprintln(&obj, "v", c[0]*cos, c[0]*sin, c[1])
		}
	}
	for v := range 4 * rings {
		a, b := v+1, v/4*4+(v+1)%4+1
		fmt.Fprintln(&obj, "f", a, b, b+4, a+4)
	}
	fmt.Fprintln(&obj, "f 4 3 2 1\nf", 4*rings+1, 4*rings+2, 4*rings+3, 4*rings+4)
	return obj.String()
}

func TestLoopsWorkInAFrameThatFollowsThePart(t *testing.T) {
	s := newSession(t, "")
	fixed := s.must(Open{Path: writeFile(t, "bar.obj", bentBar())})
	if got := s.must(SetFrame{core.FrameFollow}, Initialize{}); got.Model.Field == nil || got.Corners != 8 || got.Fidelity < 0.99 || got.Ceiling <= fixed.Ceiling {
		t.Errorf("got %d corners and a fidelity of %v, under a ceiling of %v", got.Corners, got.Fidelity, got.Ceiling)
	}
	if got := s.must(SetFrame{core.FrameFixed}); got.Model.Field != nil || len(got.Structure.Loops) > 0 {
		t.Error("fixed axes keep the field or its loops")
	}
	if box := s.cube(); s.must(SetFrame{core.FrameFollow}) != box || !strings.Contains(s.Notice(), "no bend") {
		t.Errorf("a box changed, or the notice is %q", s.Notice())
	}
}
