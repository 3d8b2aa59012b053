package scene

import (
	"loopcube/core"
	"loopcube/core/mesh"
	"loopcube/render"
)

// wished is what a model's wishes look like. It is kept while the model stays the same.
type wished struct {
	model   *core.Model
	curves  []core.Curve
	painted [6][]mesh.Face
}

func (w *wished) update(m *core.Model) {
	if w.model != m {
		*w = wished{m, m.Curves(), m.Painted()}
	}
}

// addWishes stripes the paint, and draws the marked curves over the paths.
func (s *Scene) addWishes(p *Pane, w *wished) {
	for l, faces := range w.painted {
		p.Stripes = s.model.decal(p.Stripes, faces, s.Layers.Palette.Label(mesh.Label(l)))
	}
	for _, c := range w.curves {
		switch c.Mark {
		case core.CurveKept:
			p.Paths.List = append(p.Paths.List, s.Line(c.Points, RGB(Chosen), lostWidth)...)
		case core.CurveIgnored:
			p.Paths.List = append(p.Paths.List, Dashed(s.Line(c.Points, RGB(White), lostWidth), RGB(White))...)
		case core.CurveUnmarked:
		}
	}
}

// CurveNear returns the one of Curves that is in sight and nearest to the cursor, or -1 if none is near.
func (s *Scene) CurveNear(c Cursor) int {
	best, least := -1, 2*c.Reach
	for i, curve := range s.Curves {
		points := s.Space.Points(curve.Points)
		for k := 1; k < len(points); k++ {
			if p := c.nearestOn(points[k-1], points[k]); c.offset(p) < least && s.Main.inSight(c, p) {
				best, least = i, c.offset(p)
			}
		}
	}
	return best
}

// nearestOn returns about the point of a short segment that appears nearest to the cursor.
func (c *Cursor) nearestOn(a, b mesh.Vec) mesh.Vec {
	from, _ := c.Camera.Project(a, c.Size)
	to, _ := c.Camera.Project(b, c.Size)
	x, y := to.X-from.X, to.Y-from.Y
	return a.Lerp(b, min(max(((c.At.X-from.X)*x+(c.At.Y-from.Y)*y)/max(x*x+y*y, 1e-30), 0), 1))
}

// Within returns the triangles of the model whose middle lies in a ball, given in the model's coordinates.
func (s *Scene) Within(centre mesh.Vec, radius float64) (faces []mesh.Face) {
	for f := range mesh.Face(len(s.model.faces)) {
		if s.model.source.Centroid(f).Dist(centre) <= radius {
			faces = append(faces, f)
		}
	}
	return faces
}

// Wash returns a decal that lets some triangles of the model show through a colour.
func (s *Scene) Wash(faces []mesh.Face, c render.Colour) *render.Surface {
	c[3] = 200
	return s.model.decal(nil, faces, c)
}
