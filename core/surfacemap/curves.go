package surfacemap

import (
	"cmp"
	"context"
	"math"
	"slices"

	"loopcube/core/internal/chain"
	"loopcube/core/internal/feature"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/internal/geom/quads"
	"loopcube/core/mesh"
)

// followCurves gives each corner of the model a point of the grid, and each sharp curve a chain of its edges. The
// points nearby then make room.
func (g *grid) followCurves(ctx context.Context) {
	net, closed := quads.New(g.q.Quads, int32(len(g.q.Points)))
	graph := g.graph()
	if !closed { // so coarse that two edges join the same points
		g.tally(graph, make([]chain.Chain, len(graph.Curves)))
		return
	}
	on := &chain.Grid{Mesh: net, At: g.q.Lattice}
	for _, f := range g.under {
		on.Face = append(on.Face, graph.FaceOf[f])
	}
	var tracks []chain.Track
	for c, curve := range graph.Curves {
		tracks = append(tracks, chain.NewTrack(graph, c).Through(curve.Vertices, g.Mesh.Points, g.Points, func(p mesh.Vec) mesh.Vec { return p }))
	}
	laid := chain.Embed(ctx, on, tracks, len(graph.Corners), graph.Faces)
	if ctx.Err() != nil {
		return
	}
	g.tally(graph, laid.Chains)
	s := newSmoother(g.q.Points, net, graph, laid)
	for c, ch := range laid.Chains {
		s.tie(newPolyline(g.Mesh, graph.Curves[c]), ch)
	}
	for c, v := range laid.Corners {
		if v != chain.None {
			s.hold(v, g.Mesh.Points[graph.Corners[c]], rail{})
		}
	}
	s.settle(ctx)
}

// graph returns the features of the map's own mesh.
func (m *Map) graph() *feature.Graph {
	on := make([]bool, 3*len(m.Mesh.Triangles))
	for _, line := range m.lines {
		for k, v := range line[1:] {
			h := m.Mesh.Between(line[k], v)
			on[h], on[m.Mesh.Twin(h)] = true, true
		}
	}
	return feature.FromEdges(m.Mesh, on)
}

// tally notes the curves that have no chain.
func (g *grid) tally(graph *feature.Graph, chains []chain.Chain) {
	var lost []*polyline
	total, missed := 0.0, 0.0
	for c, curve := range graph.Curves {
		line := newPolyline(g.Mesh, curve)
		if total += line.length; len(chains[c].Sides) == 0 {
			lost, missed = append(lost, line), missed+line.length
		}
	}
	slices.SortStableFunc(lost, func(a, b *polyline) int { return cmp.Compare(b.length, a.length) })
	for _, line := range lost {
		g.q.Lost = append(g.q.Lost, line.at(0.5))
	}
	g.q.Sharp = 1 - missed/total
}

// polyline is a curve whose points go by their share of its length.
type polyline struct {
	points []mesh.Vec
	along  []float64
	length float64
	closed bool
}

func newPolyline(m *mesh.Mesh, c feature.Curve) *polyline {
	l, sum := &polyline{length: c.Length(m), closed: c.Closed()}, 0.0
	for k, v := range c.Vertices {
		sum += m.Points[v].Dist(m.Points[c.Vertices[max(k-1, 0)]])
		l.points, l.along = append(l.points, m.Points[v]), append(l.along, sum/l.length)
	}
	return l
}

func (l *polyline) at(share float64) mesh.Vec {
	if l.closed {
		share -= math.Floor(share)
	}
	i, _ := slices.BinarySearch(l.along, share)
	i = min(max(i, 1), len(l.along)-1)
	return l.points[i-1].Lerp(l.points[i], min(max((share-l.along[i-1])/(l.along[i]-l.along[i-1]), 0), 1))
}

// closest returns the share between two others at which the curve is nearest to p, if it has one such place.
func (l *polyline) closest(p mesh.Vec, lo, hi float64) float64 {
	const rounds = 60 // each leaves two thirds
	for range rounds {
		if a, b := lo+(hi-lo)/3, hi-(hi-lo)/3; l.at(a).Dist(p) < l.at(b).Dist(p) {
			hi = b
		} else {
			lo = a
		}
	}
	return (lo + hi) / 2
}

// tie puts the vertices of a chain on its curve, in order and apart.
func (s *smoother) tie(line *polyline, ch chain.Chain) {
	const crowded, sweeps = 0.4, 30 // of an edge's fair share of the curve
	last := len(ch.Sides)
	if last == 0 {
		return
	}
	vertices := []int32{s.From(ch.Sides[0])}
	for _, side := range ch.Sides {
		vertices = append(vertices, s.To(side))
	}
	along := slices.Clone(ch.Along)
	for i := 1; i < last; i++ {
		along[i] = line.closest(s.points[vertices[i]], along[i-1], ch.Along[i+1])
	}
	tight := func(i int) bool { return along[i+1]-along[i] < crowded/float64(last) }
	for range sweeps {
		for i := 1; i < last; i++ {
			if tight(i-1) || tight(i) {
				along[i] = (along[i-1] + along[i+1]) / 2
			}
		}
	}
	for i, v := range vertices {
		if 0 < i && i < last {
			s.hold(v, line.at(along[i]), rail{line, along[i-1 : i+2]})
		} else if !ch.Joins[min(i, 1)] {
			s.hold(v, line.at(along[i]), rail{})
		}
	}
}

// regionTrees returns a search tree for the triangles of each region.
func regionTrees(graph *feature.Graph, regionOfFace []int32) []*nearest.Tree {
	members := make([][]mesh.Face, slices.Max(regionOfFace)+1)
	for f, face := range graph.FaceOf {
		members[regionOfFace[face]] = append(members[regionOfFace[face]], mesh.Face(f))
	}
	surface := nearest.Surface{Points: nearest.Flatten(graph.Mesh.Points), Triangles: graph.Mesh.Triangles}
	var trees []*nearest.Tree
	for _, triangles := range members {
		trees = append(trees, nearest.NewTree(surface, triangles))
	}
	return trees
}
