// Package walls makes wall layers by splitting the sheet of cells under a face.
//
// The edges that cross the sheet are cut at the wanted heights, measured at right angles to the wall, and each cell
// is split along them. So the layers end where the sheet does, and two sheets may cross in a corner.
package walls

import (
	"cmp"
	"context"
	"slices"

	"loopcube/core/hexmesh/internal/snap"
	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/mesh"
)

// leastCosine bounds how much a slanting column is stretched to reach its heights.
const leastCosine = 0.2

// cut is a point on an edge.
type cut struct {
	t      float64  // from 0 to 1
	offset mesh.Vec // from the straight edge to the model, if the edge is on the boundary
}

var uncut = []cut{{t: 0}, {t: 1}}

type splitter struct {
	old, fresh *volume.Mesh
	profile    spacing
	skin       *snap.Skin
	feet       feet
	cuts       map[[2]int32][]cut
	points     map[pointKey]int32
	squeezed   []mesh.Vec
	straight   []bool // per vertex; the cuts of an edge between two such do not follow the model
}

// Split returns a linear mesh with layers[face] layers on each face, and the places where there was no room for
// them at their full height. Faces that share a sheet get the largest of their numbers.
func Split(ctx context.Context, m *volume.Mesh, model *snap.Model, layers []int, p Profile) (_ *volume.Mesh, squeezed []mesh.Vec, err error) {
	return cutSheets(ctx, m, model, layers, p)
}

// Halve returns a linear mesh with the sheets under some faces split in two.
func Halve(ctx context.Context, m *volume.Mesh, model *snap.Model, faces []bool) (*volume.Mesh, error) {
	layers := make([]int, len(faces))
	for face, halved := range faces {
		if halved {
			layers[face] = 1
		}
	}
	m, _, err := cutSheets(ctx, m, model, layers, halves{})
	return m, err
}

func cutSheets(ctx context.Context, m *volume.Mesh, model *snap.Model, layers []int, p spacing) (_ *volume.Mesh, squeezed []mesh.Vec, err error) {
	under, err := m.Under()
	if err != nil {
		return nil, nil, err
	}
	s := splitter{
		old: m, fresh: &volume.Mesh{Points: slices.Clone(m.Points)}, profile: p, skin: model.Skin(m),
		feet: findSheets(m, under, layers, p), cuts: map[[2]int32][]cut{}, points: map[pointKey]int32{},
		straight: make([]bool, len(m.Points)),
	}
	quadOn, isFoot := make(map[volume.Side]int, len(under)), make([]bool, len(m.Points))
	for quad, side := range under {
		quadOn[side] = quad
	}
	for e := range s.feet {
		isFoot[e[0]] = true
	}
	split := make([]bool, len(m.Cells))
	for c, cell := range m.Cells {
		split[c] = slices.ContainsFunc(cell[:], func(v int32) bool { return isFoot[v] })
	}
	s.evenOut(ctx, split)
	for c, cell := range m.Cells {
		if !split[c] {
			s.fresh.Cells = append(s.fresh.Cells, cell)
		} else if s.split(c, quadOn); ctx.Err() != nil {
			return nil, nil, ctx.Err()
		}
	}
	for quad, side := range under {
		if !split[side.Cell()] {
			s.addQuad(m.Quads[quad], quad)
		}
	}
	return s.fresh, s.squeezed, nil
}

func (s *splitter) addQuad(q [4]int32, parent int) {
	m := s.fresh
	m.Quads, m.PatchOf, m.FaceOf = append(m.Quads, q), append(m.PatchOf, s.old.PatchOf[parent]), append(m.FaceOf, s.old.FaceOf[parent])
}

// along returns the cuts of the edge from a to b, with both ends.
func (s *splitter) along(a, b int32) []cut {
	forth, back := [2]int32{a, b}, [2]int32{b, a}
	if s.feet[forth] == nil && s.feet[back] == nil {
		return uncut
	}
	if s.cuts[forth] != nil {
		return s.cuts[forth]
	}
	ts := s.shares(a, b)
	for _, t := range slices.Backward(s.shares(b, a)) {
		ts = append(ts, 1-t)
	}
	cuts, mirrored := []cut{{t: 0}}, []cut{{t: 1}}
	gap := func(t float64) mesh.Vec {
		p := s.old.Points[a].Lerp(s.old.Points[b], t)
		return s.skin.OnEdge(a, b, p).Sub(p)
	}
	atA, atB := gap(0), gap(1) // where the mesher has left the model for the sake of a cell, so do its layers
	for _, t := range ts {
		var offset mesh.Vec
		if !s.straight[a] || !s.straight[b] {
			offset = gap(t).Sub(atA.Lerp(atB, t))
		}
		cuts, mirrored = append(cuts, cut{t, offset}), append(mirrored, cut{1 - t, offset})
	}
	s.cuts[forth], s.cuts[back] = append(cuts, cut{t: 1}), append(mirrored, cut{t: 0})
	slices.Reverse(s.cuts[back])
	return s.cuts[forth]
}

// shares returns where the layers that start at a cut the edge to b, as shares of its length.
func (s *splitter) shares(a, b int32) []float64 {
	f := s.feet[[2]int32{a, b}]
	if f == nil {
		return nil
	}
	own, room := f.height(s.old.Points[a].Dist(s.old.Points[b])), 1.0
	height := max(own, f.taken)
	if s.feet[[2]int32{b, a}] != nil {
		room = 0.5
	}
	levels, squeezed := s.profile.levels(f.layers, f.above, room*height)
	if (squeezed || own < kept*height) && f.quads > 0 {
		s.squeezed = append(s.squeezed, s.old.Points[a])
	}
	for i := range levels {
		levels[i] /= height
	}
	return levels
}

// stack is a cell with the cuts of its edges, in the order of volume.Edges.
type stack struct {
	corners [8]int32
	cuts    [3][4][]cut
	size    [3]int
}

func (s *splitter) stack(c int) stack {
	k := stack{corners: s.old.Cells[c]}
	for a, edges := range volume.Edges {
		for i, e := range edges {
			k.cuts[a][i] = s.along(k.corners[e[0]], k.corners[e[1]])
		}
		k.size[a] = len(k.cuts[a][0]) - 1
	}
	return k
}

// pieces returns an iterator over the cells of a stack, by the steps to their corners.
func (k *stack) pieces(yield func([8][3]int) bool) {
	for i := range k.size[0] * k.size[1] * k.size[2] {
		at := [3]int{i % k.size[0], i / k.size[0] % k.size[1], i / k.size[0] / k.size[1]}
		var corners [8][3]int
		for n, p := range volume.Places[:8] {
			corners[n] = [3]int{at[0] + int(p[0]/2), at[1] + int(p[1]/2), at[2] + int(p[2]/2)}
		}
		if !yield(corners) {
			return
		}
	}
}

func (s *splitter) split(c int, quadOn map[volume.Side]int) {
	k := s.stack(c)
	for corners := range k.pieces {
		var cell [8]int32
		for n, at := range corners {
			cell[n] = s.point(&k, at)
		}
		s.fresh.Cells = append(s.fresh.Cells, cell)
		for side := range volume.Side(6) {
			if axis, end := side.End(); corners[0][axis] == end*(k.size[axis]-1) {
				if quad, outer := quadOn[volume.Side(6*c)+side]; outer {
					s.addQuad(s.fresh.Quad(volume.Side(6*(len(s.fresh.Cells)-1))+side), quad)
				}
			}
		}
	}
}

// pointKey names a new point alike from every cell that has it: by the least corner of the edge, side or cell that
// it is in, and the steps from there toward each neighbouring corner.
type pointKey struct {
	origin int32
	steps  [3][2]int32
}

func (k *stack) corner(bits int) int32 {
	return k.corners[volume.NodeAt[bits&1*2][bits&2][bits&4/2]]
}

func (k *stack) key(at [3]int) pointKey {
	fixed, free := 0, 0
	for a, i := range at {
		if i == k.size[a] {
			fixed |= 1 << a
		} else if i > 0 {
			free |= 1 << a
		}
	}
	origin := fixed
	for bits := range 8 {
		if bits&^free == fixed && k.corner(bits) < k.corner(origin) {
			origin = bits
		}
	}
	key := pointKey{origin: k.corner(origin)}
	for a, i := range at {
		if origin>>a&1 == 1 {
			i = k.size[a] - i
		}
		if i > 0 {
			key.steps[a] = [2]int32{k.corner(origin ^ 1<<a), int32(i)}
		}
	}
	slices.SortFunc(key.steps[:], func(a, b [2]int32) int { return cmp.Compare(a[0], b[0]) })
	return key
}

func (s *splitter) point(k *stack, at [3]int) int32 {
	key := k.key(at)
	if key.steps[2][1] == 0 {
		return key.origin
	}
	v, known := s.points[key]
	if !known {
		v = int32(len(s.fresh.Points))
		s.points[key], s.fresh.Points = v, append(s.fresh.Points, k.position(s.old.Points, at))
	}
	return v
}

// position blends the cuts of the edges. Their offsets are blended too, so thin layers follow a curved side.
func (k *stack) position(points []mesh.Vec, at [3]int) mesh.Vec {
	// Each coordinate depends on the other two, but so weakly that a few rounds settle them.
	const rounds = 4
	var u [3]float64
	var offsets [3]mesh.Vec
	for i := range 3 * rounds {
		a := i % 3
		blend := func(x, y cut, t float64) cut { return cut{x.t + (y.t-x.t)*t, x.offset.Lerp(y.offset, t)} }
		e, n, v, w := &k.cuts[a], at[a], u[(a+1)%3], u[(a+2)%3]
		c := blend(blend(e[0][n], e[1][n], v), blend(e[2][n], e[3][n], v), w)
		u[a], offsets[a] = c.t, c.offset
	}
	var ends [4]mesh.Vec
	for i, e := range volume.Edges[0] {
		ends[i] = points[k.corners[e[0]]].Lerp(points[k.corners[e[1]]], u[0])
	}
	return ends[0].Lerp(ends[1], u[1]).Lerp(ends[2].Lerp(ends[3], u[1]), u[2]).Add(offsets[0]).Add(offsets[1]).Add(offsets[2])
}
