package frame

import (
	"context"
	"math"
	"slices"

	"loopcube/core/internal/base/sets"
	"loopcube/core/internal/feature"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

const (
	// A cluster's radius is this share of the thickness under it, so that the field follows only what bends more
	// gently than the part is thick.
	thicknessShare = 1. / 3
	// Radii are bounded by those of so many clusters on the whole surface.
	mostClusters, fewestClusters = 1500, 150
	// flatSpread is the deviation of a cluster's normals, in radians, up to which it counts as flat.
	flatSpread = 0.1
)

// guide is a direction that one of the field's axes should have.
type guide struct {
	direction mesh.Vec
	weight    float64 // 1 for a plane, a cylinder or a sharp curve right across the cluster
}

// cluster is a small piece of a smooth face, which has one rotation.
type cluster struct {
	centre     mesh.Vec
	area       float64
	flat       bool
	guides     []guide
	surface    int     // so many of them come from the triangles, and the rest from curves
	neighbours []int32 // beside it, and on the other side of a thin wall
}

// clustering divides a surface into clusters.
type clustering struct {
	*feature.Graph
	size      float64 // the root of its area
	clusters  []cluster
	clusterOf []int32 // per triangle
	seen      sets.Marks
}

// newClustering takes clusters whose radius is at least a given length.
func newClustering(ctx context.Context, g *feature.Graph, least float64) *clustering {
	m := g.Mesh
	c := &clustering{Graph: g, size: math.Sqrt(m.Area()), clusterOf: sets.Filled[int32](nil, len(m.Triangles), -1)}
	tree, most := treeOf(m), max(least, radiusOf(m, fewestClusters))
	var opposite []mesh.Face
	for f := range mesh.Face(len(m.Triangles)) {
		if c.clusterOf[f] >= 0 {
			continue
		}
		if ctx.Err() != nil {
			return nil
		}
		from, radius, across := m.Centroid(f), most, f
		to := from.Sub(m.Normal(f).Scale(most / thicknessShare))
		if hit, found := tree.First(nearest.Vec(from), nearest.Vec(to), func(g mesh.Face) bool { return g != f }); found {
			radius, across = max(least, thicknessShare*math.Sqrt(hit.Square)), hit.Face
		}
		c.add(c.ball(f, radius), radius)
		opposite = append(opposite, across)
	}
	for i, f := range opposite {
		c.link(int32(i), c.clusterOf[f])
	}
	for h := range mesh.HalfEdge(3 * len(m.Triangles)) {
		c.link(c.clusterOf[h.Face()], c.clusterOf[m.Twin(h).Face()])
	}
	return c
}

// radiusOf returns that of the discs of which so many have the area of a surface.
func radiusOf(m *mesh.Mesh, discs float64) float64 { return math.Sqrt(m.Area() / discs / math.Pi) }

func (c *clustering) link(i, j int32) {
	if a, b := &c.clusters[i], &c.clusters[j]; i != j && !slices.Contains(a.neighbours, j) {
		a.neighbours, b.neighbours = append(a.neighbours, j), append(b.neighbours, i)
	}
}

// ball returns the triangles that reach within a radius of one, without crossing a curve.
func (c *clustering) ball(seed mesh.Face, radius float64) []mesh.Face {
	m, ball := c.Mesh, []mesh.Face{seed}
	centre := nearest.Vec(m.Centroid(seed))
	c.seen.Reset(len(m.Triangles))
	c.seen.Add(int32(seed))
	for i := 0; i < len(ball); i++ {
		for k := range 3 {
			h := ball[i].HalfEdge(k)
			next := m.Twin(h).Face()
			if c.On(h) || c.seen.Has(int32(next)) {
				continue
			}
			if nearest.Distance(centre, nearest.OnSegment(nearest.Vec(m.Points[m.From(h)]), nearest.Vec(m.Points[m.To(h)]), centre)) < radius {
				c.seen.Add(int32(next))
				ball = append(ball, next)
			}
		}
	}
	return ball
}

// add makes a cluster of the free triangles in a ball. The whole ball gives its guides.
func (c *clustering) add(ball []mesh.Face, radius float64) {
	next := cluster{centre: c.Mesh.Centroid(ball[0])}
	var scatter matrix
	for _, f := range ball {
		normal, area := c.Mesh.Normal(f), c.Mesh.AreaNormal(f).Len()
		scatter = sum(scatter, outer(normal, normal, area), 1)
		if c.clusterOf[f] < 0 {
			c.clusterOf[f], next.area = int32(len(c.clusters)), next.area+area
		}
	}
	switch spread, directions := principal(scatter); {
	case spread[1] < flatSpread*flatSpread*spread[2]:
		next.flat, next.guides = true, []guide{{directions[2], 1}}
	case 2*spread[0] < spread[1]: // it curves one way more than the other, like a pipe
		next.guides = []guide{{directions[0], 1 - 2*spread[0]/spread[1]}}
	}
	next.surface = len(next.guides)
	next.guides = append(next.guides, c.curveGuides(ball, radius)...)
	c.clusters = append(c.clusters, next)
}

// curveGuides returns the directions of the curves beside a ball. No field can follow a rim all the way round.
func (c *clustering) curveGuides(ball []mesh.Face, radius float64) (guides []guide) {
	var curves []int32
	for _, f := range ball {
		for k := range 3 {
			h := f.HalfEdge(k)
			if !c.On(h) || c.Curves[c.CurveOf[h]].Closed() {
				continue
			}
			i := slices.Index(curves, c.CurveOf[h])
			if i < 0 {
				i, curves, guides = len(curves), append(curves, c.CurveOf[h]), append(guides, guide{})
			}
			guides[i].direction = guides[i].direction.Add(c.Mesh.Points[c.Mesh.To(h)].Sub(c.Mesh.Points[c.Mesh.From(h)]))
		}
	}
	for i, g := range guides {
		guides[i] = guide{g.direction.Unit(), min(g.direction.Len()/(2*radius), 1)}
	}
	return guides
}

// misfit returns the guides' squared sines to the nearest axes of a rotation.
func (c *cluster) misfit(r mesh.Frame) (misfit float64) {
	for _, g := range c.guides {
		d := r.Apply(g.direction)
		misfit += g.weight * (1 - max(d[0]*d[0], d[1]*d[1], d[2]*d[2]))
	}
	return misfit
}

// pullOf returns the matrix that draws a rotation's nearest axes onto the guides. A guide that lies between two axes,
// such as a chamfer's, draws less.
func pullOf(guides []guide, r mesh.Frame) (pull matrix) {
	const halfAt = 0.2 // the squared sine, of 27°, at which a guide has half its weight
	for _, g := range guides {
		d := r.Apply(g.direction)
		axis := mesh.NearestLabel(d)
		off := (1 - axis.Dot(d)*axis.Dot(d)) / halfAt
		pull = sum(pull, outer(axis.Vec(), g.direction, g.weight/(1+off*off)), 1)
	}
	return pull
}
