package assemble

import (
	"slices"

	"loopcube/core/hexmesh"
	"loopcube/core/internal/frame"
)

// Pairs takes each vertex of one face to its match on another.
type Pairs map[int32]int32

// Unfold returns a half sector and its image, welded on the face end. Both other cuts then have the name start; the
// pairs take the original's to the image's. The two faces lie in the planes of the two reflections.
func Unfold(m *hexmesh.Mesh, start, end string, inStart, inEnd frame.Motion) (*hexmesh.Mesh, Pairs) {
	whole := emptyLike(m)
	whole.Points, whole.Cells = slices.Clone(m.Points), slices.Clone(m.Cells)
	image, pairs := slices.Repeat([]int32{-1}, len(m.Points)), Pairs{}
	for _, i := range quadsOn(m, start) {
		for _, v := range m.Quads[i] {
			whole.Points[v], pairs[v] = m.Points[v].Lerp(inStart.Apply(m.Points[v]), 0.5), -1
		}
	}
	for _, i := range quadsOn(m, end) {
		for _, v := range m.Quads[i] {
			whole.Points[v], image[v] = m.Points[v].Lerp(inEnd.Apply(m.Points[v]), 0.5), v
		}
	}
	for v := range image {
		if image[v] < 0 {
			image[v], whole.Points = int32(len(whole.Points)), append(whole.Points, inEnd.Apply(whole.Points[v]))
		}
	}
	reflect := func(q [4]int32) [4]int32 { return reversed(renumbered(q, func(v int32) int32 { return image[v] })) }
	for _, c := range m.Cells {
		whole.Cells = append(whole.Cells, stacked(reflect([4]int32(c[:4])), reflect([4]int32(c[4:]))))
	}
	welded, patches := faceIndex(m, end), slices.Max(m.PatchOf)+1
	for i, q := range m.Quads {
		if m.FaceOf[i] != welded {
			addQuad(whole, q, m, i)
			addQuad(whole, reflect(q), m, i)
			whole.PatchOf[len(whole.PatchOf)-1] += patches
		}
	}
	for v := range pairs {
		pairs[v] = image[v]
	}
	return whole, pairs
}

// Ring returns copies of a sector, one for each motion, which close a full turn. The pairs take its first cut to its
// second, where the next copy begins. The quads of the faces cuts go. Each copy has patches of its own.
func Ring(m *hexmesh.Mesh, pairs Pairs, motions []frame.Motion, cuts ...string) *hexmesh.Mesh {
	whole, index := emptyLike(m), make([]int32, len(m.Points))
	for _, to := range pairs {
		index[to] = -1
	}
	for _, motion := range motions {
		count := int32(0)
		for v, p := range m.Points {
			if index[v] >= 0 {
				index[v], count = count, count+1
				whole.Points = append(whole.Points, motion.Apply(p))
			}
		}
	}
	all := int32(len(whole.Points))
	each, patches := all/int32(len(motions)), slices.Max(m.PatchOf)+1
	for from, to := range pairs {
		index[to] = index[from] + each
	}
	for copied := range int32(len(motions)) {
		at := func(v int32) int32 { return (index[v] + copied*each) % all }
		for _, c := range m.Cells {
			whole.Cells = append(whole.Cells, stacked(renumbered([4]int32(c[:4]), at), renumbered([4]int32(c[4:]), at)))
		}
		for i, q := range m.Quads {
			if !slices.Contains(cuts, m.Faces[m.FaceOf[i]]) {
				addQuad(whole, renumbered(q, at), m, i)
				whole.PatchOf[len(whole.PatchOf)-1] += copied * patches
			}
		}
	}
	return whole
}

// Bridge closes a ring that was meshed whole, by one layer of cells in the slit between its two cuts. The pairs take
// the face start to the face end.
func Bridge(m *hexmesh.Mesh, pairs Pairs, start, end string) *hexmesh.Mesh {
	whole, left := emptyLike(m), leftOf(m)
	whole.Points, whole.Cells = m.Points, slices.Clone(m.Cells)
	for i, q := range m.Quads {
		if face := m.Faces[m.FaceOf[i]]; face != start && face != end {
			addQuad(whole, q, m, i)
		}
	}
	for _, i := range quadsOn(m, start) {
		q := m.Quads[i]
		whole.Cells = append(whole.Cells, stacked(q, renumbered(q, func(v int32) int32 { return pairs[v] })))
		for k := range q {
			e := sideOf(q, k)
			if beside := left[e.back()]; m.FaceOf[beside] != m.FaceOf[i] {
				addQuad(whole, [4]int32{e[0], e[1], pairs[e[1]], pairs[e[0]]}, m, beside)
			}
		}
	}
	return whole
}
