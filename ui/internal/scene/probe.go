package scene

import (
	"math"
	"slices"

	"loopcube/app/document"
	"loopcube/core/mesh"
	"loopcube/render"
	"loopcube/ui/internal/pick"
)

// Cursor is a place in a view.
type Cursor struct {
	Camera   render.Camera
	At, Size render.Point
	Reach    float64 // how far from a loop or corner still counts as on it
}

func (c *Cursor) ray() (origin, direction mesh.Vec) {
	return c.Camera.Ray(c.Camera.Unproject(c.At, c.Size))
}

// offset returns how far from the cursor a point appears.
func (c *Cursor) offset(p mesh.Vec) float64 {
	if at, inFront := c.Camera.Project(p, c.Size); inFront {
		return math.Hypot(at.X-c.At.X, at.Y-c.At.Y)
	}
	return math.Inf(1)
}

// reachAt returns the cursor's reach as a length in the scene, at the depth of p.
func (c *Cursor) reachAt(p mesh.Vec) float64 {
	const probe = 1e-4
	a, _ := c.Camera.Project(p, c.Size)
	b, _ := c.Camera.Project(p.Add(c.Camera.Axes()[0].Scale(probe)), c.Size)
	return c.Reach * probe / math.Abs(b.X-a.X)
}

// Finding is what lies under the cursor: at most one of these, the others being -1.
type Finding struct {
	Corner, Loop, Patch int
	Zone                int // or region, whichever the colours tell apart
	Face                int // of a hex mesh
}

// Group returns the part of a surface to highlight for the finding, or 0.
func (f Finding) Group() int32 { return int32(max(f.Patch, f.Zone, f.Face) + 1) }

// Nothing is the finding beside the model.
func Nothing() Finding { return Finding{-1, -1, -1, -1, -1} }

// hidden is the place of a corner that is not drawn: it is never near the cursor.
func hidden() mesh.Vec { return mesh.Vec{math.NaN()} }

// Point returns the point of the surface under the cursor.
func (p *Pane) Point(c Cursor) (mesh.Vec, bool) {
	hit, ok := p.cast(c.ray())
	return hit.At, ok
}

// Find prefers a corner to a loop, and a loop to a patch.
func (p *Pane) Find(c Cursor) Finding {
	found := Nothing()
	if found.Corner = p.cornerNear(c); found.Corner >= 0 {
		return found
	}
	hit, ok := p.cast(c.ray())
	if !ok {
		return found
	}
	if p.Ribbons != nil {
		found.Loop = p.loopNear(hit.At, c.reachAt(hit.At))
	}
	if found.Loop < 0 && p.find != nil {
		p.find(hit, &found)
	}
	return found
}

func (p *Pane) cornerNear(c Cursor) int {
	best, least := -1, c.Reach*1.3
	for i, corner := range p.corners {
		if offset := c.offset(corner); offset < least && p.inSight(c, corner) {
			best, least = i, offset
		}
	}
	return best
}

// inSight reports whether nothing hides a point of the surface.
func (p *Pane) inSight(c Cursor, point mesh.Vec) bool {
	origin, direction := c.Camera.Ray(point)
	hit, ok := p.cast(origin, direction)
	return !behind(p.Clip, point) && (!ok || hit.Distance > origin.Dist(point)-2*c.reachAt(point))
}

func (p *Pane) loopNear(point mesh.Vec, reach float64) int {
	best, low, high := -1, float32(point[0]-reach), float32(point[0]+reach)
	for i, strokes := range p.loops {
		for k := range strokes {
			s := &strokes[k]
			if s.From[0] < low && s.To[0] < low || s.From[0] > high && s.To[0] > high {
				continue // most strokes are ruled out by X alone
			}
			if d := toSegment(point, double(s.From), double(s.To)); d < reach {
				best, reach = i, d
			}
		}
	}
	return best
}

func toSegment(p, a, b mesh.Vec) float64 {
	along := b.Sub(a)
	return p.Dist(a.Lerp(b, min(max(p.Sub(a).Dot(along)/max(along.Dot(along), 1e-30), 0), 1)))
}

// Halo returns the strokes of a loop, and a broader band of colour to draw under them.
func (p *Pane) Halo(loop int, colour render.Colour) (ribbon, band []render.Stroke) {
	if loop < 0 || loop >= len(p.loops) {
		return nil, nil
	}
	for _, s := range p.loops[loop] {
		s.Left, s.Right, s.Width = colour, colour, s.Width+6
		band = append(band, s)
	}
	return p.loops[loop], band
}

// Corner returns the place of a corner, if the pane shows it.
func (p *Pane) Corner(i int) (mesh.Vec, bool) {
	if i < 0 || i >= len(p.corners) {
		return mesh.Vec{}, false
	}
	return p.corners[i], !math.IsNaN(p.corners[i][0])
}

// Editable reports whether the main pane shows the document's model and loops.
func (s *Scene) Editable() bool {
	return s.model != nil && s.Trouble == nil && s.Subject == Segmentation && s.Morph == 0
}

// Spot is a place on the model's mesh, in the model's coordinates.
type Spot struct {
	document.Place
	Normal mesh.Vec // on the straightened shape, if the model has a field
}

// Spot returns the place on the model under the cursor, if the main pane shows the model.
func (s *Scene) Spot(c Cursor) (Spot, bool) {
	if !s.Editable() && s.Subject != Axes {
		return Spot{}, false
	}
	origin, direction := c.ray()
	hit, ok := castClipped(s.model.tree, s.Main.Clip, origin, direction)
	if !ok {
		return Spot{}, false
	}
	return Spot{document.Place{Face: hit.Face, At: s.Space.back(hit.At)}, s.straight.Normal(hit.Face)}, true
}

// Edge returns the edge of the model's mesh where a loop should pass a spot: the nearest side
// of the triangle there, among those that run along the axis well enough to be crossed.
func (s *Scene) Edge(spot Spot, axis mesh.Axis) mesh.HalfEdge {
	m, hit := s.model.mesh, pick.Hit{Face: spot.Face, At: s.Space.Point(spot.At)}
	var rise [3]float64
	for k := range rise {
		h := hit.Face.HalfEdge(k)
		rise[k] = math.Abs(s.straight.Points[m.To(h)].Sub(s.straight.Points[m.From(h)]).Unit().Dot(s.Space.Frame[axis]))
	}
	best, least := hit.Face.HalfEdge(0), math.Inf(1)
	for k := range rise {
		h := hit.Face.HalfEdge(k)
		if d := toSegment(hit.At, m.Points[m.From(h)], m.Points[m.To(h)]); d < least && 2*rise[k] >= max(rise[0], rise[1], rise[2]) {
			best, least = h, d
		}
	}
	return min(best, m.Twin(best))
}

// Middle returns the middle of an edge of the model's mesh.
func (s *Scene) Middle(h mesh.HalfEdge) mesh.Vec {
	m := s.model.mesh
	return m.Points[m.From(h)].Lerp(m.Points[m.To(h)], 0.5)
}

// Vertex returns the vertex of room that is nearest to the cursor, if there is any.
func (s *Scene) Vertex(c Cursor, room []mesh.Vertex) (mesh.Vertex, bool) {
	distance := c.offset
	if hit, ok := s.model.tree.Cast(c.ray()); ok {
		distance = hit.At.Dist
	}
	best, least := mesh.Vertex(-1), math.Inf(1)
	for _, v := range room {
		if d := distance(s.model.mesh.Points[v]); d < least {
			best, least = v, d
		}
	}
	return best, best >= 0
}

// Room returns a pale decal of the triangles between some vertices, which are in ascending order.
func (s *Scene) Room(room []mesh.Vertex) *render.Surface {
	outside := func(v mesh.Vertex) bool {
		_, inside := slices.BinarySearch(room, v)
		return !inside
	}
	var faces []mesh.Face
	for f, t := range s.model.mesh.Triangles {
		if !slices.ContainsFunc(t[:], outside) {
			faces = append(faces, mesh.Face(f))
		}
	}
	return s.Wash(faces, RGB(White))
}

// Rail returns a dot on every vertex that a corner can slide to.
func (s *Scene) Rail(room []mesh.Vertex) (dots []render.Stroke) {
	for _, v := range room {
		dots = append(dots, Dot(s.model.mesh.Points[v], RGB(Emphasis), 3))
	}
	return dots
}
