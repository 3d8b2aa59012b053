package format

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/mesh"
)

// matchTolerance is how far a node may be from its partner's image, in radii of its face. Rounding stays far below.
const matchTolerance = 1e-6

// motion turns a point about from, and moves it by as much as takes from to to.
type motion struct {
	turn     mesh.Frame
	from, to mesh.Vec
}

func (m motion) apply(p mesh.Vec) mesh.Vec { return m.turn.Apply(p.Sub(m.from)).Add(m.to) }

// cosine returns that of the angle of the turn.
func (m motion) cosine() float64 { return (m.turn[0][0] + m.turn[1][1] + m.turn[2][2] - 1) / 2 }

// axis returns the direction of the turn's axis and a point on it, unless the motion is a translation.
func (m motion) axis() (direction, centre mesh.Vec, turns bool) {
	const noTurn = 1e-10 // one minus the cosine
	if 1-m.cosine() < noTurn {
		return direction, centre, false
	}
	// The symmetric part of the matrix gives the axis at any angle, and the rest gives the sine.
	t := m.turn
	for a := range t {
		row := t[a].Add(t.Inverse()[a]).Scale(0.5)
		if row[a] -= m.cosine(); row.Len() > direction.Len() {
			direction = row
		}
	}
	direction = direction.Unit()
	sine := direction.Dot(mesh.Vec{t[2][1] - t[1][2], t[0][2] - t[2][0], t[1][0] - t[0][1]}) / 2
	return direction, m.from.Lerp(m.to, 0.5).Add(direction.Cross(m.to.Sub(m.from)).Scale(sine / (1 - m.cosine()) / 2)), true
}

// match pairs the nodes and the quads of two periodic groups.
type match struct {
	motion
	groups       [2]int32
	nodes, quads [2][]int32 // partners have the same index
	partner      map[int32]int32
}

// matches pairs each two periodic groups. under is what Under returns.
func (m *Mesh) matches(under []volume.Side) (found []match, err error) {
	quadsOf := members(m.GroupOf, len(m.Groups))
	for _, groups := range m.Periodic {
		x := match{groups: groups}
		for k, g := range groups {
			x.quads[k], x.nodes[k] = quadsOf[g], m.nodesOn(quadsOf[g], under)
		}
		if !x.find(m) {
			return nil, fmt.Errorf("the faces %s and %s are to be periodic, but no rotation or translation takes the cells of one onto the other",
				m.Groups[groups[0]], m.Groups[groups[1]])
		}
		found = append(found, x)
	}
	return found, nil
}

// find takes the motion with the least turn of those that fit, since a symmetric face has several.
func (x *match) find(m *Mesh) bool {
	if len(x.quads[0]) == 0 || len(x.quads[0]) != len(x.quads[1]) || len(x.nodes[0]) != len(x.nodes[1]) {
		return false
	}
	candidates, tolerance := x.motions(m)
	slices.SortStableFunc(candidates, func(a, b motion) int { return cmp.Compare(b.cosine(), a.cosine()) })
	nearest := finder(m.Points, x.nodes[1], tolerance)
	for _, x.motion = range candidates {
		if x.pairNodes(m, nearest) && x.pairQuads(m) {
			for i, v := range x.nodes[0] {
				x.nodes[1][i] = x.partner[v]
			}
			return true
		}
	}
	return false
}

// motions returns those that take the first group's centre and two of its outermost nodes onto the second's.
func (x *match) motions(m *Mesh) (candidates []motion, tolerance float64) {
	from, to := m.Centre(x.nodes[0]), m.Centre(x.nodes[1])
	furthest := func(distance func(mesh.Vec) float64) mesh.Vec {
		return m.Points[slices.MaxFunc(x.nodes[0], func(v, w int32) int {
			return cmp.Compare(distance(m.Points[v].Sub(from)), distance(m.Points[w].Sub(from)))
		})].Sub(from)
	}
	frame := func(a, b mesh.Vec) mesh.Frame {
		normal := a.Cross(b).Unit()
		return mesh.Frame{a.Unit(), normal.Cross(a.Unit()), normal}
	}
	a := furthest(mesh.Vec.Len)
	b := furthest(func(p mesh.Vec) float64 { return p.Cross(a).Len() })
	tolerance = matchTolerance * a.Len()
	alike := func(p mesh.Vec) (list []mesh.Vec) {
		for _, v := range x.nodes[1] {
			if q := m.Points[v].Sub(to); math.Abs(q.Len()-p.Len()) < tolerance {
				list = append(list, q)
			}
		}
		return list
	}
	own, seconds := frame(a, b).Inverse(), alike(b)
	for _, p := range alike(a) {
		for _, q := range seconds {
			if math.Abs(p.Dist(q)-a.Dist(b)) < tolerance {
				image := frame(p, q).Inverse()
				candidates = append(candidates, motion{mesh.Frame{own.Apply(image[0]), own.Apply(image[1]), own.Apply(image[2])}, from, to})
			}
		}
	}
	return candidates, tolerance
}

// finder returns a search for the nearest of some nodes within a tolerance, which gives -1 if there is none.
func finder(points []mesh.Vec, nodes []int32, tolerance float64) func(mesh.Vec) int32 {
	slant := mesh.Vec{0.53, 0.71, 0.29}.Unit() // along which no row of a grid is likely to be level
	sorted := slices.SortedFunc(slices.Values(nodes), func(v, w int32) int { return cmp.Compare(points[v].Dot(slant), points[w].Dot(slant)) })
	return func(p mesh.Vec) int32 {
		best, least := int32(-1), tolerance
		i, _ := slices.BinarySearchFunc(sorted, p.Dot(slant)-tolerance, func(v int32, level float64) int { return cmp.Compare(points[v].Dot(slant), level) })
		for ; i < len(sorted) && points[sorted[i]].Dot(slant) < p.Dot(slant)+tolerance; i++ {
			if d := points[sorted[i]].Dist(p); d < least {
				best, least = sorted[i], d
			}
		}
		return best
	}
}

func (x *match) pairNodes(m *Mesh, nearest func(mesh.Vec) int32) bool {
	x.partner = map[int32]int32{}
	for _, v := range x.nodes[0] {
		if x.partner[v] = nearest(x.apply(m.Points[v])); x.partner[v] < 0 {
			return false
		}
	}
	return true
}

// pairQuads also demands that partners face each other, as the two sides of one inner face do.
func (x *match) pairQuads(m *Mesh) bool {
	leaving := map[[2]int32]int32{}
	for _, q := range x.quads[1] {
		for k, v := range m.Quads[q] {
			leaving[[2]int32{v, m.Quads[q][(k+1)%4]}] = q
		}
	}
	var ordered []int32
	for _, q := range x.quads[0] {
		own := m.Quads[q]
		other, ok := leaving[[2]int32{x.partner[own[1]], x.partner[own[0]]}]
		if !ok || !slices.Contains(m.Quads[other][:], x.partner[own[2]]) {
			return false
		}
		ordered = append(ordered, other)
	}
	x.quads[1] = ordered
	return true
}

// nodeSets returns the nodes of each group: in rising order, or in that of their partners on a periodic one.
func (m *Mesh) nodeSets(under []volume.Side) ([][]int32, error) {
	matches, err := m.matches(under)
	sets := members(m.GroupOf, len(m.Groups))
	for g, quads := range sets {
		sets[g] = m.nodesOn(quads, under)
	}
	for _, x := range matches {
		sets[x.groups[0]], sets[x.groups[1]] = x.nodes[0], x.nodes[1]
	}
	return sets, err
}
