package chain

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/geom/nearest"
)

// corner is where tracks end. A closed track has one of its own.
type corner struct {
	image  r3.Vec
	tracks []int32 // one that is closed is listed twice
	vertex int32
}

// The prices of a corner's vertex, in squared squares.
const (
	offPlanePrice = 2 // for leaving an edge or a face of the polycube
	trespassPrice = 8 // for lying under a curve that does not end here
)

// placeCorners gives each corner a vertex of its own; those that have the least way to go choose first.
func (e *embedder) placeCorners(count int) {
	e.corners = make([]corner, count)
	under := map[int32]int32{} // per vertex, the track that passes exactly through it
	degree := map[int32]int{}
	for _, t := range e.tracks {
		degree[t.Ends[0]]++
		degree[t.Ends[1]]++
	}
	for c := range e.tracks {
		t := &e.tracks[c]
		for end, tip := range t.Tips {
			if tip && degree[t.Ends[end]] == 1 {
				t.overrun(end, func(p r3.Vec) bool { return e.around(p) != nil })
			}
		}
		if t.Ends[0] == None {
			t.cutOpen()
			t.Ends = [2]int32{int32(len(e.corners)), int32(len(e.corners))}
			e.corners = append(e.corners, corner{})
		}
		for i, p := range [2]r3.Vec{t.points[0], t.points[len(t.points)-1]} {
			k := &e.corners[t.Ends[i]]
			k.image, k.tracks = p, append(k.tracks, int32(c))
		}
		for _, p := range t.points {
			if v, known := e.vertexAt[round(p)]; known && whole(p) >= 2 && nearest.Distance(p, position(round(p))) < spacing {
				under[v] = int32(c)
			}
		}
	}
	order := make([]int32, len(e.corners))
	for i := range order {
		order[i] = int32(i)
	}
	way := func(i int32) float64 {
		p := e.corners[i].image
		return nearest.Distance(p, position(round(p))) - float64(whole(p))
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(way(a), way(b)) })
	for _, i := range order {
		k := &e.corners[i]
		k.vertex = None
		best, least := int32(None), math.Inf(1)
		for _, v := range e.around(k.image) {
			price := k.price(e.At[v])
			if c, ok := under[v]; ok && !slices.Contains(k.tracks, c) {
				price += trespassPrice
			}
			if e.cornerAt[v] == None && price < least {
				best, least = v, price
			}
		}
		e.moveCorner(i, best)
	}
}

func (k *corner) price(at [3]int32) float64 {
	price := r3.Norm2(r3.Sub(k.image, position(at)))
	for a, x := range nearest.Array(k.image) {
		if math.Abs(x-math.Round(x)) < 1e-6 && round(k.image)[a] != at[a] {
			price += offPlanePrice
		}
	}
	return price
}

// around returns the vertex nearest to p, and those within two edges of it.
func (e *embedder) around(p r3.Vec) []int32 {
	v, known := e.vertexAt[round(p)]
	if !known {
		return nil
	}
	found := []int32{v}
	for range 2 {
		for _, v := range found {
			for s := range e.Spokes(v) {
				if !slices.Contains(found, e.To(s)) {
					found = append(found, e.To(s))
				}
			}
		}
	}
	return found
}

func (e *embedder) moveCorner(i, to int32) {
	if from := e.corners[i].vertex; from != None {
		e.cornerAt[from] = None
	}
	if e.corners[i].vertex = to; to != None {
		e.cornerAt[to] = i
	}
}
