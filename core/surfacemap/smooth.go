package surfacemap

import (
	"context"
	"maps"
	"math"
	"slices"

	"loopcube/core/internal/chain"
	"loopcube/core/internal/feature"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/internal/geom/quads"
	"loopcube/core/mesh"
)

const (
	// followers is how many rows of quads follow a vertex that moved onto a curve.
	followers = 4
	// unmoved is the share of an edge below which a vertex counts as having been on its curve already.
	unmoved = 1e-3
	// fair is the shape of a corner, from -1 to 1 for a square's, below which its quad's vertices look for better places.
	fair = 0.5
	// sternness says how much the worst corner at a vertex outweighs the others.
	sternness = 6
	// mostSweeps bounds that search.
	mostSweeps = 40
)

// rail is where a vertex on a curve may slide. It has no line at a corner.
type rail struct {
	line *polyline
	// along has the shares of the vertex before, of this one, and of the next. Neighbours share that memory.
	along []float64
}

// smoother moves the vertices of a quad mesh over their own curve or face.
type smoother struct {
	*quads.Mesh
	points   []mesh.Vec
	model    *mesh.Mesh
	regionOf []int32 // per quad
	trees    []*nearest.Tree
	rails    map[int32]rail
	moved    map[int32]mesh.Vec // by how much
	normals  map[int32]mesh.Vec // of the model, under the quads that this sweep has looked at
}

func newSmoother(points []mesh.Vec, net *quads.Mesh, graph *feature.Graph, laid *chain.Result) *smoother {
	return &smoother{
		Mesh: net, points: points, model: graph.Mesh, regionOf: laid.RegionOfQuad, trees: regionTrees(graph, laid.RegionOfFace),
		rails: map[int32]rail{}, moved: map[int32]mesh.Vec{}, normals: map[int32]mesh.Vec{},
	}
}

// hold puts a vertex on a curve or corner.
func (s *smoother) hold(v int32, at mesh.Vec, r rail) {
	for side := range s.Spokes(v) {
		if at.Dist(s.points[v]) > unmoved*s.points[v].Dist(s.points[s.To(side)]) {
			s.moved[v] = s.moved[v].Add(at.Sub(s.points[v]))
			break
		}
	}
	s.points[v], s.rails[v] = at, r
}

// settle lets the free vertices follow those that were moved, and then mends the poor quads among them.
func (s *smoother) settle(ctx context.Context) {
	near := s.around(slices.Collect(maps.Keys(s.moved)), followers)
	free := slices.DeleteFunc(slices.Clone(near), func(v int32) bool { _, held := s.rails[v]; return held })
	for range followers * followers {
		for _, v := range free {
			var sum mesh.Vec
			for side := range s.Spokes(v) {
				sum = sum.Add(s.moved[s.To(side)])
			}
			s.moved[v] = sum.Scale(1 / float64(s.Valence(v)))
		}
	}
	for _, v := range free {
		s.points[v] = s.onFace(v, s.points[v].Add(s.moved[v]))
	}
	for sweep := 0; sweep < mostSweeps && len(near) > 0 && ctx.Err() == nil; sweep++ {
		clear(s.normals)
		near = s.around(slices.DeleteFunc(near, func(v int32) bool { return !s.improve(v) }), 1)
	}
}

// around returns some vertices and those within so many edges of them, in ascending order.
func (s *smoother) around(vertices []int32, edges int) []int32 {
	for range edges {
		for _, v := range vertices {
			for side := range s.Spokes(v) {
				vertices = append(vertices, s.To(side))
			}
		}
		slices.Sort(vertices)
		vertices = slices.Compact(vertices)
	}
	return vertices
}

// onFace returns the point of a free vertex's own region that is nearest to p.
func (s *smoother) onFace(v int32, p mesh.Vec) mesh.Vec {
	for side := range s.Spokes(v) {
		return nearest.Array(s.trees[s.regionOf[side.Quad()]].Closest(nearest.Vec(p)).Point)
	}
	return p
}

// improve tries a few steps for a vertex of a poor quad, and reports whether it took one.
func (s *smoother) improve(v int32) (moved bool) {
	const gain = 0.99 // of the penalty, that a step must get below
	r, held := s.rails[v]
	least, worst := s.penalty(v)
	if worst > fair || held && r.line == nil {
		return false
	}
	try := func(p mesh.Vec) bool {
		before := s.points[v]
		s.points[v] = p
		if penalty, _ := s.penalty(v); penalty < gain*least {
			least, moved = penalty, true
			return true
		}
		s.points[v] = before
		return false
	}
	for _, step := range [2]float64{0.3, 0.1} {
		if !held {
			for side := range s.Spokes(v) {
				try(s.onFace(v, s.points[v].Lerp(s.points[s.To(side)], step)))
			}
			continue
		}
		for _, toward := range [2]float64{r.along[0], r.along[2]} {
			if share := r.along[1] + step*(toward-r.along[1]); try(r.line.at(share)) {
				r.along[1] = share
			}
		}
	}
	return moved
}

// penalty judges the corners of the quads at a vertex, and returns the shape of the worst too. It leaves out a
// corner that a curve runs through, which is as flat as that curve.
func (s *smoother) penalty(v int32) (sum, worst float64) {
	worst = 1
	for side := range s.Spokes(v) {
		q, normal := s.Quads[side.Quad()], s.normal(side.Quad())
		for k, corner := range q {
			if s.rails[corner].line != nil && s.holds(q[(k+1)%4]) && s.holds(q[(k+3)%4]) {
				continue
			}
			a, b := s.points[q[(k+1)%4]].Sub(s.points[corner]), s.points[q[(k+3)%4]].Sub(s.points[corner])
			shape := 2 * a.Cross(b).Dot(normal) / (a.Dot(a) + b.Dot(b) + math.SmallestNonzeroFloat64)
			sum, worst = sum+math.Exp(-sternness*shape), min(worst, shape)
		}
	}
	return sum, worst
}

func (s *smoother) holds(v int32) bool {
	_, held := s.rails[v]
	return held
}

func (s *smoother) normal(quad int32) mesh.Vec {
	normal, known := s.normals[quad]
	if !known {
		var centre mesh.Vec
		for _, v := range s.Quads[quad] {
			centre = centre.Add(s.points[v].Scale(0.25))
		}
		normal = s.model.Normal(s.trees[s.regionOf[quad]].Closest(nearest.Vec(centre)).Face)
		s.normals[quad] = normal
	}
	return normal
}
