package deform

import (
	"slices"

	"loopcube/core/mesh"
)

// Labels returns the label nearest to each normal.
func Labels(normals []mesh.Vec) []mesh.Label {
	labels := make([]mesh.Label, len(normals))
	for f, n := range normals {
		labels[f] = mesh.NearestLabel(n)
	}
	return labels
}

// tidyLabels gives each face about the label nearest to its normal, which is as long as the face is
// large. It straightens ragged borders and absorbs the specks that no polycube could have as a side.
func tidyLabels(m *mesh.Mesh, normals []mesh.Vec) []mesh.Label {
	labels := Labels(normals)
	for range 3 {
		vote(m, normals, labels)
		absorbSpecks(m, normals, labels)
	}
	return labels
}

// vote lets each face trade a little of its fit for agreeing with its neighbours.
func vote(m *mesh.Mesh, normals []mesh.Vec, labels []mesh.Label) {
	const agreement = 0.3
	for f, n := range normals {
		var score [6]float64
		for k := range 3 {
			score[labels[m.Twin(mesh.Face(f).HalfEdge(k)).Face()]] += agreement
		}
		if score[labels[f]] > 1.5*agreement {
			continue
		}
		n = n.Unit()
		for l := range mesh.Label(6) {
			if best := labels[f]; score[l]+l.Dot(n) > score[best]+best.Dot(n) {
				labels[f] = l
			}
		}
	}
}

// absorbSpecks gives away each connected set of one label that has under four labels around it, if
// one of those fits it nearly as well.
func absorbSpecks(m *mesh.Mesh, normals []mesh.Vec, labels []mesh.Label) {
	const nearly = 0.5
	seen := make([]bool, len(labels))
	var faces []mesh.Face
	for first, own := range labels {
		if seen[first] {
			continue
		}
		var sum mesh.Vec
		var touches [6]bool
		seen[first], faces = true, append(faces[:0], mesh.Face(first))
		for i := 0; i < len(faces); i++ {
			sum = sum.Add(normals[faces[i]])
			for k := range 3 {
				if g := m.Twin(faces[i].HalfEdge(k)).Face(); labels[g] != own {
					touches[labels[g]] = true
				} else if !seen[g] {
					seen[g], faces = true, append(faces, g)
				}
			}
		}
		if best, around := bestOf(touches, sum); around < 3 && len(faces) < 4 || around < 4 && best.Dot(sum) > nearly*own.Dot(sum) {
			for _, f := range faces {
				labels[f] = best
			}
		}
	}
}

// bestOf returns the label of the set that is nearest to n, and the size of the set.
func bestOf(set [6]bool, n mesh.Vec) (best mesh.Label, size int) {
	for l := range mesh.Label(6) {
		if set[l] {
			if size++; size == 1 || l.Dot(n) > best.Dot(n) {
				best = l
			}
		}
	}
	return best, size
}

// partOpposites puts a strip of a third label wherever opposite ones touch, as along a knife edge. Flattening would
// otherwise press both into one plane, and the whole fin or wedge between them would be lost. The strip is taken from
// the label that fits worse there, and faces the way that the edge points.
func partOpposites(m *mesh.Mesh, normals []mesh.Vec, labels []mesh.Label) {
	before := slices.Clone(labels)
	for v := range mesh.Vertex(len(m.Points)) {
		var sums [6]mesh.Vec
		for h := range m.Spokes(v) {
			sums[before[h.Face()]] = sums[before[h.Face()]].Add(normals[h.Face()].Unit())
		}
		for l := mesh.Label(0); l < 6; l += 2 {
			if sums[l] == (mesh.Vec{}) || sums[l+1] == (mesh.Vec{}) {
				continue
			}
			plus, minus, worse := sums[l].Unit(), sums[l+1].Unit(), l
			if (l + 1).Dot(minus) < l.Dot(plus)-equalFit {
				worse = l + 1
			}
			var ahead mesh.Vec
			for _, sum := range sums {
				ahead = ahead.Add(sum.Unit())
			}
			if ahead[l.Axis()] = 0; ahead == (mesh.Vec{}) {
				continue
			}
			for h := range m.Spokes(v) {
				if labels[h.Face()] == worse {
					labels[h.Face()] = mesh.NearestLabel(ahead)
				}
			}
		}
	}
}

// equalFit is the difference in normal · label below which the sides of an edge count as alike, so that a strip keeps
// to one side of a symmetric one.
const equalFit = 0.02
