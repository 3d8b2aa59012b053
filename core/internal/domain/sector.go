package domain

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"loopcube/core/internal/base/heap"
	"loopcube/core/internal/frame"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

// The faces that close a piece which is cut from a solid. A user cannot give a name with =.
const (
	StartFace = "cut=start"
	EndFace   = "cut=end"
	BoreFace  = "cut=bore" // where the core was drilled out
)

const (
	// An edge stays about straight when it is unrolled, if it is no longer than unrolledEdge diagonals and spans no
	// more than unrolledAngle radians.
	unrolledEdge, unrolledAngle = 1. / 40, 0.25
	// sectorSnap is how near to a cut, in diagonals, a vertex counts as on it. An axis that was found is less exact
	// than one that was given.
	sectorSnap = 5e-5
)

// Piece is a solid that is meshed in place of another, with a straightened copy of each shell.
type Piece struct {
	Solid
	Fields []*frame.Field
}

// Ring is a solid that keeps clear of its axis, and has triangles that are small enough to be unrolled.
type Ring struct {
	frame.Polar
	Core   float64 // the radius that was drilled out, or 0
	Radius float64 // the mean one, at which an unrolled copy keeps its lengths
	solid  Solid
	size   float64
}

// NewRing drills the core out of a solid that holds its axis.
func NewRing(s Solid, axis frame.Polar) (r *Ring, err error) {
	lo, hi := Bounds(s)
	r = &Ring{Polar: axis, Radius: axis.MeanRadius(s[0].Mesh), solid: slices.Clone(s), size: lo.Dist(hi)}
	if r.Core, err = coreRadius(s, axis, r.size); err != nil {
		return nil, err
	}
	refine := func(p *part.Part) *part.Part {
		return splitEdges(p, func(m *mesh.Mesh, h mesh.HalfEdge) bool {
			a, b := m.Points[m.From(h)], m.Points[m.To(h)]
			return a.Dist(b) > min(unrolledEdge*r.size, unrolledAngle*max(axis.Radius(a.Lerp(b, 0.5)), r.Core))
		})
	}
	for i, p := range s {
		r.solid[i] = refine(p)
	}
	if r.Core > 0 {
		if r.solid[0], err = drill(r.solid[0], axis, r.Core); err != nil {
			return nil, err
		}
		r.solid[0] = splitEdges(r.solid[0], func(m *mesh.Mesh, h mesh.HalfEdge) bool { return edgeLength(m, h) > unrolledEdge*r.size })
	}
	return r, nil
}

// Volume returns that of the ring, without its core.
func (r *Ring) Volume() float64 { return r.solid.Volume() }

// PassBetweenBlades makes the cuts curve as the blades do, and keep clear of them.
func (r *Ring) PassBetweenBlades(sectors int) { r.Polar = r.BetweenBlades(r.solid[0].Mesh, sectors) }

// Shifted returns the ring whose sectors start further on by an angle.
func (r Ring) Shifted(angle float64) *Ring {
	r.Polar = r.Turned(angle)
	return &r
}

// Whole returns all of a ring that lies within half a turn on either side of the angle 0.
func (r *Ring) Whole() Piece {
	p := Piece{Solid: r.solid}
	for _, shell := range r.solid {
		p.Fields = append(p.Fields, frame.Mapped(shell.Mesh, func(x mesh.Vec) mesh.Vec { return r.unroll(x, 0) }))
	}
	return p
}

func (r *Ring) unroll(x mesh.Vec, near float64) mesh.Vec {
	c := r.Coordinates(x, near)
	return mesh.Vec{c[0], r.Radius * c[1], c[2]}
}

func (r *Ring) rollUp(u mesh.Vec) mesh.Vec { return r.Point(mesh.Vec{u[0], u[1] / r.Radius, u[2]}) }

// Sector returns the part from the angle 0 to one of less than a full turn, between StartFace and EndFace.
func (r *Ring) Sector(angle float64) (Piece, error) {
	// The cuts are planes in the unrolled shape, but their vertices lie on the edges of the real one.
	between := func(a, b mesh.Vec, t float64) mesh.Vec {
		return r.unroll(r.rollUp(a).Lerp(r.rollUp(b), t), a[1]/r.Radius)
	}
	open := r.unrolled(angle)
	for _, c := range []Cut{{Name: StartFace}, {Name: EndFace, At: r.Radius * angle, Below: true}} {
		c.Axis, c.Snap, c.between = mesh.Y, sectorSnap*r.size, between
		kept := &soup{}
		c.clip(kept, open)
		if err := c.close(kept); err != nil {
			return Piece{}, fmt.Errorf("a sector cannot be cut out: %w", err)
		}
		open = kept
	}
	shells, err := open.shells()
	if err != nil {
		return Piece{}, err
	}
	pieces := solids(shells)
	if len(pieces) != 1 {
		return Piece{}, errors.New("a sector falls into several pieces")
	}
	var p Piece
	for _, shell := range pieces[0] {
		if shell, err = r.refineCuts(shell); err != nil {
			return Piece{}, err
		}
		points := make([]mesh.Vec, len(shell.Mesh.Points))
		for v, u := range shell.Mesh.Points {
			points[v] = r.rollUp(u)
		}
		rolled := shell.Mesh.WithPoints(points)
		field, err := frame.New(rolled, shell.Mesh.Points)
		if err != nil {
			return Piece{}, err
		}
		p.Solid, p.Fields = append(p.Solid, part.New(rolled, namesOf(shell))), append(p.Fields, field)
	}
	return p, nil
}

// refineCuts gives the cuts of an unrolled shell small and even triangles. A sliver would stand on edge in a curved cut.
func (r *Ring) refineCuts(p *part.Part) (*part.Part, error) {
	for _, longest := range []float64{4, 2, 1} {
		p = splitEdges(p, func(m *mesh.Mesh, h mesh.HalfEdge) bool {
			a, b := m.Points[m.From(h)], m.Points[m.To(h)]
			inCut := a[1] == b[1] && m.Points[m.From(h.Prev())][1] == a[1] && m.Points[m.From(m.Twin(h).Prev())][1] == a[1]
			// Beside a longer edge of the rim, which has to stay, the halving would not end.
			beside := max(edgeLength(m, h.Next()), edgeLength(m, h.Prev()), edgeLength(m, m.Twin(h).Next()), edgeLength(m, m.Twin(h).Prev()))
			return inCut && a.Dist(b) > max(longest*unrolledEdge*r.size, 0.7*beside)
		})
		triangles := slices.Clone(p.Mesh.Triangles)
		var faces []int
		var cuts [][3]mesh.Vertex
		for f, name := range namesOf(p) {
			if name == StartFace || name == EndFace {
				faces, cuts = append(faces, f), append(cuts, triangles[f])
			}
		}
		flipToDelaunay(p.Mesh.Points, cuts)
		for i, f := range faces {
			triangles[f] = cuts[i]
		}
		m, err := mesh.New(p.Mesh.Points, triangles)
		if err != nil {
			return nil, err
		}
		p = &part.Part{Mesh: m, FaceOf: p.FaceOf, Faces: p.Faces}
	}
	return p, nil
}

// unrolled returns the triangles that reach between the angle 0 and another, each as often as it does so.
func (r *Ring) unrolled(angle float64) *soup {
	const margin = unrolledAngle / 4 // takes in the triangles that only touch a cut
	all := &soup{}
	for _, s := range r.solid.shells() {
		type copied struct {
			vertex mesh.Vertex
			turns  int
		}
		from, index := s.soup(), map[copied]mesh.Vertex{}
		angles := make([]float64, len(from.points))
		for v, p := range from.points {
			angles[v] = r.Coordinates(p, math.Pi)[1]
		}
		for f, t := range from.triangles {
			for turns := -1; turns <= 1; turns++ {
				var corners [3]copied
				var at [3]float64
				for k, v := range t {
					corners[k] = copied{v, turns + int(math.Round((angles[t[0]]-angles[v])/(2*math.Pi)))}
					at[k] = angles[v] + 2*math.Pi*float64(corners[k].turns)
				}
				if slices.Max(at[:]) < -margin || slices.Min(at[:]) > angle+margin {
					continue
				}
				for k, c := range corners {
					if _, known := index[c]; !known {
						index[c], all.points = mesh.Vertex(len(all.points)), append(all.points, r.unroll(from.points[c.vertex], at[k]))
					}
				}
				all.addFan([]mesh.Vertex{index[corners[0]], index[corners[1]], index[corners[2]]}, from.names[f])
			}
		}
	}
	return all
}

// namesOf returns the name of each triangle's face.
func namesOf(p *part.Part) []string {
	names := make([]string, len(p.FaceOf))
	for f, i := range p.FaceOf {
		names[f] = p.Faces[i].Name
	}
	return names
}

func edgeLength(m *mesh.Mesh, h mesh.HalfEdge) float64 {
	return m.Points[m.From(h)].Dist(m.Points[m.To(h)])
}

// splitEdges halves edges, the longest first, until none is too long.
func splitEdges(p *part.Part, tooLong func(m *mesh.Mesh, h mesh.HalfEdge) bool) *part.Part {
	var e mesh.Editor
	var queue heap.Min
	var edges [][2]mesh.Vertex
	e.Load(p.Mesh)
	consider := func(h mesh.HalfEdge) {
		if tooLong(&e.Mesh, h) {
			queue.Push(float32(1/edgeLength(&e.Mesh, h)), int32(len(edges)))
			edges = append(edges, [2]mesh.Vertex{e.From(h), e.To(h)})
		}
	}
	for h := range mesh.HalfEdge(3 * len(e.Triangles)) {
		if h < e.Twin(h) {
			consider(h)
		}
	}
	const mostAdded = 200_000 // triangles; a hair-thin bore would be cut up without end
	faceOf := slices.Clone(p.FaceOf)
	for queue.Len() > 0 && len(faceOf) < len(p.FaceOf)+mostAdded {
		_, i := queue.Pop()
		h := e.Between(edges[i][0], edges[i][1])
		faceOf = append(faceOf, faceOf[h.Face()], faceOf[e.Twin(h).Face()])
		e.Split(h, 0.5)
		for h := range e.Spokes(mesh.Vertex(len(e.Points) - 1)) {
			consider(h)
		}
	}
	m, _, _ := e.Finish()
	return &part.Part{Mesh: m, FaceOf: faceOf, Faces: p.Faces}
}
