package format

import (
	"cmp"
	"math"
	"slices"

	"loopcube/core/internal/base/sets"
	"loopcube/core/mesh"
)

// Two nodes are one if they are within seamRounding of the model's size; or within seamGap of it,
// and within seamLocal of the shortest edge at each, so that the thinnest wall layers survive.
const (
	seamRounding = 1e-12
	seamGap      = 1e-6
	seamLocal    = 0.1
)

// coincident groups the corners of the faces that are in one place.
func coincident(points []mesh.Vec, faces *rings) sets.Of[mesh.Vertex] {
	lo, hi := mesh.Bounds(points)
	size := hi.Dist(lo)
	reach := slices.Repeat([]float64{seamGap * size}, len(points))
	for i := range faces.ends {
		ring := faces.at(i)
		for k, a := range ring {
			b := ring[(k+1)%len(ring)]
			if d := points[a].Dist(points[b]); d > seamRounding*size {
				d = max(seamLocal*d, seamRounding*size)
				reach[a], reach[b] = min(reach[a], d), min(reach[b], d)
			}
		}
	}
	// Along a direction that no grid follows, only a few nodes are within reach of each other.
	slant := mesh.Vec{1, math.Sqrt2, math.Pi}.Unit()
	along := make([]float64, len(points))
	nodes := slices.Compact(slices.Sorted(slices.Values(faces.corners)))
	for _, v := range nodes {
		along[v] = points[v].Sub(lo).Dot(slant)
	}
	slices.SortFunc(nodes, func(a, b mesh.Vertex) int { return cmp.Compare(along[a], along[b]) })
	const crowded = 256
	same := sets.NewOf[mesh.Vertex](len(points))
	for i, a := range nodes {
		for _, b := range nodes[i+1 : min(i+crowded, len(nodes))] {
			if along[b]-along[a] > reach[a] {
				break
			}
			if points[a].Dist(points[b]) <= min(reach[a], reach[b]) {
				same.Join(a, b)
			}
		}
	}
	return same
}

// closeSeams merges the nodes of exposed sides that lie on each other, as where a structured grid
// closes on itself or blocks have their own copies of nodes, and those of edges without length.
// It reports whether it changed the cells. Cells that only touch in an edge stay apart.
func (p *parser) closeSeams(exposed *rings) bool {
	place, merged := coincident(p.Points, exposed), sets.NewOf[mesh.Vertex](len(p.Points))
	changed := false
	join := func(first, second []mesh.Vertex) {
		for _, a := range first {
			for _, b := range second {
				if a != b && place.Find(a) == place.Find(b) {
					merged.Join(a, b)
					changed = true
				}
			}
		}
	}
	first, pairs := map[uint64]int{}, 0
	var places []mesh.Vertex
	for i := range exposed.ends {
		ring := exposed.at(i)
		join(ring, ring)
		places = places[:0]
		for _, v := range ring {
			places = append(places, place.Find(v))
		}
		slices.Sort(places)
		if places = slices.Compact(places); len(places) < 3 {
			continue
		}
		if j, ok := first[fingerprint(places)]; ok {
			join(ring, exposed.at(j))
			pairs++
		} else {
			first[fingerprint(places)] = i
		}
	}
	if pairs > 0 && !p.inPieces {
		p.Note("joined cells that had their own copies of nodes, across %s", Counted(pairs, "side", "sides"))
	}
	p.renumber(merged.Find)
	return changed
}
