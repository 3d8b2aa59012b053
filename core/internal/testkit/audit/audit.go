// Package audit lets tests check a segmentation without trusting the code that built it.
package audit

import (
	"fmt"
	"math"
	"math/bits"

	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// Check returns the first fault of s, or nil. The structural checks are those of Validate, which
// shares no code with the construction. Check also recounts the figures of s from its triangles.
func Check(s *primal.Segmentation) error {
	if err := s.Validate(); err != nil {
		return err
	}
	s = s.Straightened()
	labels := make([]uint8, len(s.Mesh.Points))
	var aligned, area float64
	for f, t := range s.Mesh.Triangles {
		label, p := s.Patches[s.PatchOf[f]].Label, s.Mesh.Points
		n := p[t[1]].Sub(p[t[0]]).Cross(p[t[2]].Sub(p[t[0]]))
		aligned += label.Vec().Dot(s.Frame.Apply(n))
		area += n.Len()
		for _, v := range t {
			labels[v] |= 1 << label
		}
	}
	corners := 0
	for _, set := range labels {
		if bits.OnesCount8(set) > 2 {
			corners++
		}
	}
	if got := s.CornerCount(); got != corners {
		return fmt.Errorf("it reports %d corners, but its triangles have %d", got, corners)
	}
	if got := s.Fidelity(); !(math.Abs(got-aligned/area) < 1e-9) {
		return fmt.Errorf("it reports fidelity %v, but its triangles have %v", got, aligned/area)
	}
	return nil
}

// SameSurface returns an error unless refined has the genus, area and volume of input.
func SameSurface(input, refined *mesh.Mesh) error {
	near := func(a, b float64) bool { return math.Abs(a-b) <= 1e-7*math.Abs(a) }
	if input.Genus() != refined.Genus() || !near(input.Area(), refined.Area()) || !near(input.Volume(), refined.Volume()) {
		return fmt.Errorf("genus, area and volume went from %d, %v, %v to %d, %v, %v",
			input.Genus(), input.Area(), input.Volume(), refined.Genus(), refined.Area(), refined.Volume())
	}
	return nil
}
