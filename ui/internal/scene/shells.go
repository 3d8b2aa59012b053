package scene

import (
	"loopcube/core/mesh"
	"loopcube/render"
)

// whole returns the points that the view has to hold: those of every shell, or of a mesh around them.
func (q Request) whole() []mesh.Vec {
	if v := q.Products.Volume; q.Subject == HexMesh && v != nil && v.Settings.Outside != nil {
		return v.Mesh.Points
	}
	return q.shellPoints()
}

func (q Request) shellPoints() (points []mesh.Vec) {
	for _, shell := range q.State.Shells {
		points = append(points, shell.Part.Mesh.Points...)
	}
	return points
}

// cutThrough returns the cutting plane through some points of the scene.
func (s *Scene) cutThrough(points []mesh.Vec) render.Plane {
	if s.Cut.Hide <= 0 {
		return render.Plane{}
	}
	lo, hi := mesh.Bounds(points)
	from, to := mesh.Bounds(s.Space.Points(s.shellPoints()))
	return s.Cut.plane(lo, from.Lerp(to, 0.5), hi)
}

// addShells adds the shells that are not in hand, in paler colours, and cuts them all.
func (b *Builder) addShells(s *Scene) {
	p := s.Main
	p.Clip = s.cutThrough(s.Space.Points(s.shellPoints()))
	b.shells = append(b.shells, make([]*shape, max(0, len(s.State.Shells)-len(b.shells)))...)[:len(s.State.Shells)]
	for i, shell := range s.State.Shells {
		if i == s.State.Shell {
			continue
		}
		m, look := shell.Part.Mesh, func(mesh.Face) paint { return paint{colour: RGB(Idle)} }
		if seg := s.State.SegmentationOf(i); seg != nil {
			m, look = seg.Mesh, func(f mesh.Face) paint {
				return paint{colour: mix(s.Layers.Palette.Label(seg.Label(f)), RGB(Idle), 0.45)}
			}
		}
		p.Surface.Vertices = append(p.Surface.Vertices, reuse(&b.shells[i], m, s.Space).painted(look).Vertices...)
	}
	if s.Warning != nil && s.Layers.Sharp {
		for _, line := range s.Warning.Places {
			p.Marks.List = append(p.Marks.List, s.Line(line, RGB(Alarm), lostWidth)...)
		}
	}
}
