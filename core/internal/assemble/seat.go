package assemble

import (
	"slices"

	"loopcube/core/hexmesh"
	"loopcube/core/internal/domain"
	"loopcube/core/mesh"
)

const (
	// facetGap is how far, in diagonals, a copied vertex may stay from the model. Equal sectors seldom have equal
	// triangles, and those of a CAD file are that close to its true shape.
	facetGap = 1.999e-4
	// No vertex moves if only this share of those on curves is further off, and none by twice as much.
	fewOff = 0.005
	// A vertex belongs on a curve that is nearer than onCurve times its shortest edge on the boundary.
	onCurve = 0.3
	// creaseCosine is that of 20°: quads that meet more sharply have a curve between them.
	creaseCosine = 0.94
)

func centreOf(m *hexmesh.Mesh, q [4]int32) mesh.Vec {
	return m.Points[q[0]].Lerp(m.Points[q[2]], 0.5).Lerp(m.Points[q[1]].Lerp(m.Points[q[3]], 0.5), 0.5)
}

func normalOf(m *hexmesh.Mesh, q [4]int32) mesh.Vec {
	return m.Points[q[2]].Sub(m.Points[q[0]]).Cross(m.Points[q[3]].Sub(m.Points[q[1]])).Unit()
}

// Retag gives the quads of some faces, or of all if none is named, the face of a model that is under their centre.
// Faces without quads go.
func Retag(m *hexmesh.Mesh, model *domain.Index, faces ...string) *hexmesh.Mesh {
	tagged, index := *m, map[string]int32{}
	tagged.Faces, tagged.FaceOf = nil, make([]int32, len(m.Quads))
	for i, q := range m.Quads {
		name := m.Faces[m.FaceOf[i]]
		if faces == nil || slices.Contains(faces, name) {
			name = model.FaceUnder(centreOf(m, q), normalOf(m, q), m.Points[q[0]].Dist(m.Points[q[2]])/4)
		}
		if _, known := index[name]; !known {
			index[name], tagged.Faces = int32(len(tagged.Faces)), append(tagged.Faces, name)
		}
		tagged.FaceOf[i] = index[name]
	}
	return &tagged
}

// Seat fits copied cells to the model that they stand for: their quads get its faces, and the vertices that are
// further from it than its facets explain move onto it.
func Seat(m *hexmesh.Mesh, model *domain.Index) *hexmesh.Mesh {
	seated := Retag(m, model)
	seated.Points, seated.Approximated = slices.Clone(m.Points), nil
	left, shortest, creased := leftOf(m), map[int32]float64{}, map[int32]bool{}
	var borders []edge
	for i, q := range m.Quads {
		for k, v := range q {
			e := sideOf(q, k)
			other, length := left[e.back()], m.Points[v].Dist(m.Points[e[1]])
			if shortest[v] == 0 || length < shortest[v] {
				shortest[v] = length
			}
			if seated.FaceOf[i] != seated.FaceOf[other] {
				borders, creased[v] = append(borders, e), true
			}
			creased[v] = creased[v] || normalOf(m, q).Dot(normalOf(m, m.Quads[other])) < creaseCosine
		}
	}
	gap, followed, moved, far := facetGap*model.Size, map[int32]bool{}, 0.0, false
	for v, length := range shortest {
		p := m.Points[v]
		on, _ := model.OnSurface(p)
		if creased[v] {
			if at, distance := model.OnCurve(p); distance < max(min(onCurve*length, domain.SymmetryShare*model.Size), gap) {
				on, followed[v] = at, true
			}
		}
		if off := on.Dist(p); off > domain.SymmetryShare*model.Size {
			continue // The mesher has left the model here, and does so in every copy.
		} else if off > 2*gap {
			seated.Points[v], far = on, true
		} else if off > gap {
			seated.Points[v] = on.Lerp(p, (2*gap-off)/off) // without a step between those that stay and those that move
			moved++
		}
	}
	if !far && moved < fewOff*float64(len(followed)) {
		seated.Points = m.Points
	} else {
		keepShapes(m, seated)
	}
	for _, e := range borders {
		if name := seated.Faces[seated.FaceOf[left[e]]]; !followed[e[0]] && !slices.Contains(seated.Approximated, name) {
			seated.Approximated = append(seated.Approximated, name)
		}
	}
	return seated
}

// keepShapes takes back the moves that spoil a cell, alike in all copies.
func keepShapes(before, after *hexmesh.Mesh) {
	const kept = 0.7 // of a cell's scaled Jacobian
	for {
		var spoilt []int32
		for c, cell := range after.Cells {
			moved := slices.ContainsFunc(cell[:], func(v int32) bool { return after.Points[v] != before.Points[v] })
			if moved && after.ScaledJacobian(c) < kept*before.ScaledJacobian(c) {
				spoilt = append(spoilt, cell[:]...)
			}
		}
		if spoilt == nil {
			return
		}
		for _, v := range spoilt {
			after.Points[v] = before.Points[v]
		}
	}
}
