// Package polycube gives the polycube of a segmentation its geometry.
package polycube

import (
	"gonum.org/v1/gonum/floats"

	"loopcube/core/internal/layout"
	"loopcube/core/primal"
)

// Polycube is a closed surface of axis-aligned rectangles with integer corners. Coordinates start at 0,
// and rise by at least 1 along every path.
type Polycube struct {
	Points [][3]int32 // per corner of the segmentation
	Quads  [][4]int32 // per patch, counter-clockwise seen from outside
	// Overlaps is set if no order of the zones was found that keeps distant parts out of each other.
	// The surface is then still a polycube around every corner, but bounds no solid.
	Overlaps bool
}

// Fit returns a polycube with small coordinates that has about the model's proportions in s.Frame.
func Fit(s *primal.Segmentation) *Polycube { return FitResolution(s, 0) }

// FitResolution is Fit with about the given number of units along the model's longest axis, or more if
// its zones need them. Below 1 it takes three units per zone.
func FitResolution(s *primal.Segmentation, units int) *Polycube {
	const tries = 3
	l := layout.Patches(s)
	want := l.Positions(s)
	var zones [3]int
	for _, a := range l.Axes {
		zones[a]++
	}
	if units < 1 {
		units = 3 * max(zones[0], zones[1], zones[2])
	}
	if extent := floats.Max(want); extent > 0 {
		floats.Scale(float64(units)/extent, want)
	}
	level, apart := l.Separate(want, tries)
	p := &Polycube{Overlaps: !apart}
	for c := range s.Corners {
		p.Points = append(p.Points, l.Point(level, int32(c)))
	}
	for _, patch := range s.Patches {
		p.Quads = append(p.Quads, patch.Corners)
	}
	return p
}
