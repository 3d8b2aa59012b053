package frame

import (
	"cmp"
	"context"
	"math"
	"slices"

	"loopcube/core/internal/base/heap"
	"loopcube/core/internal/feature"
	"loopcube/core/mesh"
)

const (
	// guideWeight is how hard a guide pulls on a cluster, where all its neighbours together pull by 1.
	guideWeight = 1.5
	sweeps      = 25 // of smoothing, after which the rotations hardly move
	// leastTurn is the root mean square angle, in radians, from which a field differs from fixed axes.
	leastTurn = 0.04
	// bentMisfit is the mean misfit to fixed axes, a squared sine, below which a part is all but straight.
	bentMisfit = 0.012
)

// Need is the most that a field may leave of a surface's misfit to fixed axes. Any but Always asks for a designed part.
type Need float64

// The needs. Straightening a bend leaves a hundredth, squaring up a cone a twentieth, and rounded corners a third.
const (
	Clear  Need = 0.035
	Likely Need = 0.25
	Always Need = 1
)

// Follow returns the field that follows the bends, sweep and twist of a surface, or nil if fixed axes do as well.
// Its axes start out from the given ones. It also returns nil unless the field meets a need.
// The triangles should be small against the bends.
//
// Each small cluster of triangles gets a rotation that takes its planes, pipes and sharp curves onto axes, and one
// Poisson solve makes a surface of the turned triangles: Gregson, Sheffer and Zhang, "All-hex mesh generation via
// volumetric polycube deformation" (2011).
func Follow(ctx context.Context, m *mesh.Mesh, axes mesh.Frame, need Need) (*Field, error) {
	g := feature.Find(m, feature.Options{})
	if need < Always && !g.Designed() {
		return nil, ctx.Err()
	}
	var shape *integrator
	// A thin-walled pipe bends on a larger scale than that of its wall.
	for _, clusters := range []float64{mostClusters, fewestClusters} {
		c := newClustering(ctx, g, radiusOf(m, clusters))
		if c == nil {
			break
		}
		fixed := c.misfit(c.constant(axes))
		if need < Always && fixed < bentMisfit {
			break
		}
		r := c.smoothest(axes)
		if c.turn(r, axes) < leastTurn || c.misfit(r) > float64(need)*fixed {
			break
		}
		if shape == nil {
			shape = newIntegrator(ctx, m)
		}
		if points := shape.integrate(c.perTriangle(r)); points != nil && ctx.Err() == nil {
			for v, p := range points {
				points[v] = axes.Inverse().Apply(p) // the model's axes apply to the copy
			}
			return newField(m, points), nil
		}
	}
	return nil, ctx.Err()
}

// rotations has one for each cluster, from the model's coordinates to the straight ones.
type rotations []mesh.Frame

func (c *clustering) constant(axes mesh.Frame) rotations {
	return slices.Repeat(rotations{axes}, len(c.clusters))
}

// misfit returns the mean over the surface.
func (c *clustering) misfit(r rotations) (mean float64) {
	for i := range c.clusters {
		mean += c.clusters[i].area * c.clusters[i].misfit(r[i])
	}
	return mean / c.Mesh.Area()
}

// turn returns about the root mean square angle between the rotations and some axes.
func (c *clustering) turn(r rotations, axes mesh.Frame) float64 {
	square := 0.0
	for i := range r {
		square += c.clusters[i].area * apart(r[i], axes)
	}
	return math.Sqrt(square / c.Mesh.Area())
}

// route is a way to carry a rotation over the surface.
type route struct {
	// leastTurn takes the step that turns least, and so reaches rounded corners last. Otherwise the front advances
	// evenly, and so turns with a wide bend.
	leastTurn bool
	// curves lets sharp curves turn it, as a bent bar needs. The rim of a pipe's end would twist it.
	curves bool
}

// smoothest returns the best of a few local minima. Smoothing alone cannot turn a quarter bend from a corner into a
// bend, so all but one of them are carried over the surface from one cluster.
func (c *clustering) smoothest(axes mesh.Frame) rotations {
	starts := []rotations{c.constant(axes), c.carry(axes, route{true, true}), c.carry(axes, route{false, true}), c.carry(axes, route{})}
	for _, r := range starts {
		for range sweeps {
			for i := range r {
				r[i] = c.fit(r, int32(i), c.clusters[i].guides, r[i], guideWeight)
			}
		}
	}
	return slices.MinFunc(starts, func(a, b rotations) int { return cmp.Compare(c.energy(a), c.energy(b)) })
}

// fit returns the rotation near start that suits some guides and a cluster's neighbours, of which those count that
// have one.
func (c *clustering) fit(r rotations, i int32, guides []guide, start mesh.Frame, weight float64) mesh.Frame {
	var around matrix
	count := 0.0
	for _, j := range c.clusters[i].neighbours {
		if r[j] != (mesh.Frame{}) {
			around, count = sum(around, r[j], 1), count+1
		}
	}
	return nearestRotation(sum(around, pullOf(guides, start), weight*max(count, 1)), start)
}

// seed returns a large cluster whose own triangles suit some axes.
func (c *clustering) seed(axes mesh.Frame) (seed int32) {
	const misfitCost = 10 // so that one which is 18° off is worth nothing
	most := math.Inf(-1)
	for i := range c.clusters {
		own := &c.clusters[i]
		if worth := own.area * (float64(own.surface) - misfitCost*own.misfit(axes)); worth > most {
			seed, most = int32(i), worth
		}
	}
	return seed
}

// carry spreads a rotation from one cluster, by the cheapest step each time.
func (c *clustering) carry(axes mesh.Frame, by route) rotations {
	const firmly = 10 * guideWeight // or the rotation would lag behind in a bend
	r, parent := make(rotations, len(c.clusters)), make([]int32, len(c.clusters))
	fit := func(i int32, start mesh.Frame) mesh.Frame {
		guides := c.clusters[i].guides
		if !by.curves {
			guides = guides[:c.clusters[i].surface]
		}
		return c.fit(r, i, guides, start, firmly)
	}
	prices, seed := slices.Repeat([]float64{math.Inf(1)}, len(r)), c.seed(axes)
	prices[seed] = 0
	var queue heap.Min
	for i, from := seed, axes; ; from = r[parent[i]] {
		if r[i] == (mesh.Frame{}) {
			r[i] = fit(i, fit(i, from))
			for _, j := range c.clusters[i].neighbours {
				if r[j] != (mesh.Frame{}) {
					continue
				}
				price := prices[i] + c.clusters[i].centre.Dist(c.clusters[j].centre)/c.size
				if by.leastTurn {
					price = apart(r[i], fit(j, r[i]))
				}
				if price < prices[j] {
					prices[j], parent[j] = price, i
					queue.Push(float32(price), j)
				}
			}
		}
		if queue.Len() == 0 {
			return r
		}
		_, i = queue.Pop()
	}
}

func (c *clustering) energy(r rotations) (energy float64) {
	for i := range c.clusters {
		own := &c.clusters[i]
		energy += guideWeight * own.misfit(r[i])
		for _, j := range own.neighbours {
			energy += apart(r[i], r[j]) / float64(len(own.neighbours))
		}
	}
	return energy
}

// perTriangle blends the clusters' rotations, and turns the triangles of flat ones exactly onto their axis.
func (c *clustering) perTriangle(r rotations) []mesh.Frame {
	const (
		blends   = 4    // each over one ring of triangles
		onAxis   = 0.97 // the cosine of 14°
		exactly  = 100  // the weight of a normal against that of the blend
		inCorner = 1. / 3
	)
	m := c.Mesh
	own := make([]mesh.Frame, len(m.Triangles))
	for f, i := range c.clusterOf {
		own[f] = r[i]
	}
	atVertex, count := make([]matrix, len(m.Points)), make([]float64, len(m.Points))
	for range blends {
		clear(atVertex)
		clear(count)
		for f, t := range m.Triangles {
			for _, v := range t {
				atVertex[v], count[v] = sum(atVertex[v], own[f], 1), count[v]+1
			}
		}
		for f, t := range m.Triangles {
			own[f] = matrix{}
			for _, v := range t {
				own[f] = sum(own[f], atVertex[v], inCorner/count[v])
			}
		}
	}
	for f, i := range c.clusterOf {
		own[f] = nearestRotation(own[f], r[i])
		normal := m.Normal(mesh.Face(f))
		if axis := mesh.NearestLabel(own[f].Apply(normal)); c.clusters[i].flat && axis.Dot(own[f].Apply(normal)) > onAxis {
			own[f] = nearestRotation(sum(own[f], outer(axis.Vec(), normal, exactly), 1), own[f])
		}
	}
	return own
}
