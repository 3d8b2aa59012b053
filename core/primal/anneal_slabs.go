package primal

import (
	"context"
	"math/rand/v2"
	"slices"

	"loopcube/core/internal/base/chunks"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// The final borders are annealed in slabs of space, side by side. A slab moves only the stretches that lie wholly in
// it, onto its own vertices, with its own random stream. The slabs turn every few sweeps, so no place stays pinned.

const (
	// slabEdges is the fewest edges of borders that are worth a slab. More than mostSlabs would pin too much.
	slabEdges, mostSlabs = 500, 8
	// slabSweeps is how many sweeps pass before the slabs turn.
	slabSweeps = 12
)

// slabNormals are oblique, since borders run along the axes and one that lay in a cut could not move.
var slabNormals = [...]mesh.Vec{{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}}

// slab is the part of the mesh that an annealer may move borders in. The zero value is all of it.
type slab struct {
	of    []uint8 // per vertex
	index uint8
}

// barred reports whether a border must keep off a vertex.
func (an *annealer) barred(v mesh.Vertex) bool {
	return an.slab.of != nil && an.slab.of[v] != an.slab.index || an.busy[v]
}

// polishInSlabs is polish on several goroutines.
func (an *annealer) polishInSlabs(ctx context.Context, sweeps int, frozen []loops.RegionID) {
	defer an.fasten()
	whole := an.loosenAll(frozen)
	var places []mesh.Vec
	for _, c := range whole.moving {
		for _, h := range c.edges {
			places = append(places, an.Points[an.From(h)])
		}
	}
	for _, j := range whole.joints {
		places = append(places, slices.Repeat([]mesh.Vec{an.Points[an.corner[j.region]]}, jointEdges)...)
	}
	n := min(len(places)/slabEdges, mostSlabs) &^ 1 // an odd one out would keep all but one core waiting
	if n == 0 || sweeps == 0 {
		an.anneal(whole, 0, sweeps, sweeps)
		return
	}
	var cuts [len(slabNormals)][]uint8
	chunks.Each(context.WithoutCancel(ctx), len(cuts), 1, func(i, _ int) { cuts[i] = cutSlabs(an.Points, places, slabNormals[i], n) })
	for from := 0; from < sweeps && ctx.Err() == nil; from += slabSweeps {
		of, seed := cuts[from/slabSweeps%len(cuts)], an.random.Uint64()
		stretches := an.cutStretches(of)
		parts := whole.share(stretches, an.corner, of, n)
		chunks.Each(ctx, n, 1, func(i, _ int) {
			own := *an
			own.slab, own.random = slab{of, uint8(i)}, rand.New(rand.NewPCG(seed, uint64(i)))
			own.anneal(parts[i], from, min(from+slabSweeps, sweeps), sweeps)
		})
		for c, pieces := range stretches {
			c.edges = c.edges[:0]
			for i := range pieces {
				c.edges = append(c.edges, pieces[i].edges...)
			}
		}
	}
}

// jointEdges is how many edges take as long to anneal as one corner.
const jointEdges = 6

// cutSlabs returns the slab of each point, among n that share some places evenly.
func cutSlabs(points, places []mesh.Vec, normal mesh.Vec, n int) []uint8 {
	heights := make([]float64, len(places))
	for i, p := range places {
		heights[i] = p.Dot(normal)
	}
	slices.Sort(heights)
	of := make([]uint8, len(points))
	for v, p := range points {
		for k, height := 1, p.Dot(normal); k < n && height >= heights[k*len(heights)/n]; k++ {
			of[v]++
		}
	}
	return of
}

// stretch is a copy of a chain with only some of its edges, which lie in one slab or lead from one to another.
type stretch struct {
	chain
	slab int // -1 between slabs
}

// cutStretches returns those of each loose chain, in order.
func (an *annealer) cutStretches(of []uint8) map[*chain][]stretch {
	stretches := make(map[*chain][]stretch, len(an.chains))
	for i := range an.chains {
		c := &an.chains[i]
		pieces := make([]stretch, 0, 1)
		edges, first := slices.Clone(c.edges), 0
		for k, h := range edges {
			in := int(of[an.From(h)])
			if of[an.From(h)] != of[an.To(h)] {
				in = -1
			}
			if k == 0 || pieces[len(pieces)-1].slab != in {
				pieces, first = append(pieces, stretch{*c, in}), k
			}
			pieces[len(pieces)-1].edges = edges[first : k+1 : k+1]
		}
		stretches[c] = pieces
	}
	return stretches
}

// share returns what each slab has to anneal. A corner rests while one of its arms leaves its slab at once.
func (a annealing) share(stretches map[*chain][]stretch, corner []mesh.Vertex, of []uint8, n int) []annealing {
	parts := make([]annealing, n)
	for _, c := range a.moving {
		for i := range stretches[c] {
			if s := &stretches[c][i]; s.slab >= 0 {
				parts[s.slab].moving = append(parts[s.slab].moving, &s.chain)
			}
		}
	}
	for _, j := range a.joints {
		in, own := int(of[corner[j.region]]), joint{region: j.region}
		for _, a := range j.arms {
			pieces := stretches[a.chain]
			end := &pieces[0]
			if a.last {
				end = &pieces[len(pieces)-1]
			}
			if end.slab == in {
				own.arms = append(own.arms, arm{&end.chain, a.last})
			}
		}
		if len(own.arms) == len(j.arms) {
			parts[in].joints = append(parts[in].joints, own)
		}
	}
	return parts
}
