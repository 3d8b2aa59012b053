package deform

import "loopcube/core/mesh"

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
