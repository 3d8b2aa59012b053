package start

import (
	"math/rand/v2"

	"loopcube/core/internal/geom/section"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// unfollowed returns the faces of the regions that are not disks.
func unfollowed(s *loops.Structure) []mesh.Face {
	open, inside := make([]bool, len(s.Regions)), make([]bool, len(s.Mesh.Triangles))
	for _, fault := range s.Faults() {
		if fault.Condition == 4 {
			open[fault.Region] = true
		}
	}
	for p := range s.Pieces() {
		sides := s.Segments[p.Segment].Regions
		inside[p.Face] = inside[p.Face] || open[sides[0]] || open[sides[1]]
	}
	var faces []mesh.Face
	for f, t := range s.Mesh.Triangles {
		if inside[f] || open[s.RegionOf(t[0])] {
			faces = append(faces, mesh.Face(f))
		}
	}
	return faces
}

// cover appends sections until each of the faces has so many more of each axis. Sections of a thin,
// slanted limb are short, and this is what gives it enough of them to form a chain.
func (a *atlas) cover(pool []*loops.Loop, faces []mesh.Face, times int32, rng *rand.Rand) []*loops.Loop {
	for axis := range mesh.Axis(3) {
		// The limit is on the whole pool, but leaves room for some more in every round.
		all, fresh := a.newLoad(mostLoad), a.newLoad(mostLoad)
		for _, l := range pool {
			if l.Axis == axis {
				all.add(l)
			}
		}
		all.limit = min(all.limit, all.squares+all.limit/4)
		for round := range times {
			for _, i := range rng.Perm(len(faces)) {
				f := faces[i]
				if fresh.count[f] > round || all.full() || a.charts[a.chartOf[f]].label.Axis() == axis {
					continue
				}
				p := a.shape.Centroid(f).Lerp(a.shape.Points[a.shape.Triangles[f][rng.IntN(3)]], rng.Float64())
				if h := section.Entering(a.shape, f, axis, p[axis]); h >= 0 {
					l := section.Ring(a.shape, h, axis, p[axis])
					pool = append(pool, l)
					all.add(l)
					fresh.add(l)
				}
			}
		}
	}
	return pool
}
