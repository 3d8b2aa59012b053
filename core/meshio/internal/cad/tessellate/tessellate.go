// Package tessellate covers the faces of a CAD body with few triangles, within a bound on their error.
//
// Each edge is cut into chords once, for both its faces. Each face is then triangulated in its surface's
// parameters, by Delaunay refinement in a metric that the curvature gives: triangles are long where the
// surface is straight, as along a fillet. Every vertex lies on the body's curves or surfaces.
package tessellate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"loopcube/core/mesh"
	"loopcube/core/meshio/internal/cad/brep"
	"loopcube/core/meshio/internal/cad/cdt"
)

// Surface is a tessellated body. It is closed if the body is.
type Surface struct {
	Points    []mesh.Vec       // some may be on no triangle
	Triangles [][3]mesh.Vertex // face by face
	FaceOf    []int            // per triangle, an index of the body's faces
	Areas     []float64        // per face, of the exact surface
	Sag       float64          // how far the triangles may be from it
}

// maxPoints bounds the vertices of one body.
const maxPoints = 5_000_000

// maxVolumeError is the share of a closed body's volume by which its triangles may miss it.
const maxVolumeError = 0.002

// minFineness bounds the refinement for the volume's sake, to about six times the triangles.
const minFineness = 0.4

// Body tessellates a body. It calls progress with the share of the faces that are done.
func Body(ctx context.Context, body brep.Body, progress func(share float64)) (*Surface, error) {
	s := sizing{diagonal: body.Diagonal(), fineness: 1}
	if !(s.diagonal > 0 && s.diagonal < math.Inf(1)) {
		return nil, fmt.Errorf("a body measures %g", s.diagonal)
	}
	b, err := build(ctx, body, s, progress)
	if err != nil {
		return nil, err
	}
	// Slender round bodies lose the most. The loss falls with the square of the step.
	for closed := body.Closed(); closed && b.volumeError() > maxVolumeError && s.fineness > minFineness; {
		const margin = 0.85
		s.fineness = max(s.fineness*margin*math.Sqrt(maxVolumeError/b.volumeError()), minFineness)
		if b, err = build(ctx, body, s, progress); err != nil {
			return nil, err
		}
	}
	b.Sag = maxTriangleSag * s.diagonal
	return &b.Surface, nil
}

type builder struct {
	Surface
	sizing
	ctx context.Context

	charts   []*chart
	lines    []*polyline
	lineOf   map[*brep.Edge]*polyline
	vertexOf map[*brep.Vertex]mesh.Vertex

	joined map[[2]mesh.Vertex]bool // the edges so far that end on a boundary

	volume     float64 // that the triangles enclose
	lostVolume float64 // between them and the exact faces
}

func build(ctx context.Context, body brep.Body, s sizing, progress func(float64)) (*builder, error) {
	b := &builder{sizing: s, ctx: ctx, lineOf: map[*brep.Edge]*polyline{}, vertexOf: map[*brep.Vertex]mesh.Vertex{}, joined: map[[2]mesh.Vertex]bool{}}
	for _, f := range body.Faces {
		if len(f.Sides) == 0 {
			return nil, errors.New("a face has no boundary")
		}
		c := newChart(f, s)
		b.charts = append(b.charts, c)
		for _, side := range f.Sides {
			if b.lineOf[side.Edge] == nil {
				b.lineOf[side.Edge] = &polyline{Edge: side.Edge}
				b.lines = append(b.lines, b.lineOf[side.Edge])
			}
			l := b.lineOf[side.Edge]
			l.sides = append(l.sides, chartSide{c, side.Trace})
		}
	}
	b.cutEdges()
	if err := b.cover(progress); err != nil {
		return nil, err
	}
	for _, l := range b.lines {
		for i, v := range l.vertices[1:] {
			b.joined[unordered(l.vertices[i], v)] = true
		}
	}
	for i, c := range b.charts {
		b.separate(c)
		b.collect(i, c)
	}
	return b, nil
}

// maxRefills bounds how often a face is filled anew with shorter chords round it.
const maxRefills = 5

// cover triangulates every face.
func (b *builder) cover(progress func(float64)) error {
	for round := 0; ; round++ {
		if err := b.bound(); err != nil {
			return err
		}
		var cramped []chord
		for i, c := range b.charts {
			if c.normal != nil {
				continue
			}
			if b.fill(c); b.spent() {
				return cmp.Or(b.ctx.Err(), fmt.Errorf("a body needs more than %d million vertices", maxPoints/1_000_000))
			}
			if cramped = append(cramped, b.cramped(c)...); round == 0 {
				progress(float64(i+1) / float64(len(b.charts)))
			}
		}
		if len(cramped) == 0 || round == maxRefills {
			return nil
		}
		b.halve(cramped)
	}
}

func (b *builder) volumeError() float64 { return math.Abs(b.lostVolume / b.volume) }

func (b *builder) spent() bool { return len(b.Points) > maxPoints || b.ctx.Err() != nil }

func (b *builder) add(p mesh.Vec) mesh.Vertex {
	b.Points = append(b.Points, p)
	return mesh.Vertex(len(b.Points) - 1)
}

func (b *builder) corner(v *brep.Vertex) mesh.Vertex {
	if _, ok := b.vertexOf[v]; !ok {
		b.vertexOf[v] = b.add(v.At)
	}
	return b.vertexOf[v]
}

// areaNormal is as long as the triangle's area.
func (b *builder) areaNormal(t [3]mesh.Vertex) mesh.Vec {
	return b.Points[t[1]].Sub(b.Points[t[0]]).Cross(b.Points[t[2]].Sub(b.Points[t[0]])).Scale(0.5)
}

// collect moves a chart's triangles to the surface, and measures them.
func (b *builder) collect(face int, c *chart) {
	for _, nodes := range c.triangles {
		t, _ := c.triangle(nodes)
		if c.face.Reversed {
			t[1], t[2] = t[2], t[1]
		}
		b.Triangles, b.FaceOf = append(b.Triangles, t), append(b.FaceOf, face)
		normal := b.areaNormal(t)
		b.volume += b.Points[t[0]].Sub(b.Points[0]).Dot(normal) / 3
		// The mean gap at the middles of the sides is the mean over the triangle, if the gap is quadratic.
		for k := 0; k < 3 && !c.face.Flat; k++ {
			p, q := c.plane.Nodes[nodes[k]].Point, c.plane.Nodes[nodes[(k+1)%3]].Point
			b.lostVolume += c.point(cdt.Midpoint(p, q)).Sub(c.point(p).Lerp(c.point(q), 0.5)).Dot(normal) / 3
		}
	}
	b.Areas = append(b.Areas, c.area())
	c.plane = nil
}
