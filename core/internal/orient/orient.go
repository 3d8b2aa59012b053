// Package orient finds the axes along which a mesh is most like a polycube.
package orient

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"loopcube/core/mesh"
)

// Best returns the axes under which a mesh has the highest ceiling: its own, unless others are better.
func Best(m *mesh.Mesh) mesh.Frame {
	all := make([]mesh.Vec, len(m.Triangles))
	for f := range all {
		all[f] = m.AreaNormal(mesh.Face(f))
	}
	normals, random := binned(all), rand.New(rand.NewPCG(1, 1))
	best, most := climb(mesh.Identity(), normals)
	// The largest flat faces suggest frames exactly; random ones cover smooth shapes.
	for i := range 64 {
		x, y := normals[i/8%len(normals)], normals[i%8%len(normals)]
		if x.Unit().Cross(y.Unit()).Len() < 0.5 || i%8 < i/8 {
			x = mesh.Vec{random.NormFloat64(), random.NormFloat64(), random.NormFloat64()}
			y = mesh.Vec{random.NormFloat64(), random.NormFloat64(), random.NormFloat64()}
		}
		z := x.Cross(y).Unit()
		if frame, sum := climb(mesh.Frame{x.Unit(), z.Cross(x.Unit()), z}, normals); sum > most*(1+1e-9) {
			best, most = frame, sum
		}
	}
	best, _ = climb(best, all)
	if m.Ceiling(best) < m.Ceiling(mesh.Identity())+1e-6 {
		return mesh.Identity()
	}
	return nearestNaming(best)
}

// binned sums area normals of nearly one direction, and returns the sums, largest first.
func binned(normals []mesh.Vec) []mesh.Vec {
	index := map[[3]int8]int{}
	var sums []mesh.Vec
	for _, n := range normals {
		u := n.Unit().Scale(10)
		key := [3]int8{int8(math.Round(u[0])), int8(math.Round(u[1])), int8(math.Round(u[2]))}
		if _, ok := index[key]; !ok {
			index[key], sums = len(sums), append(sums, mesh.Vec{})
		}
		sums[index[key]] = sums[index[key]].Add(n)
	}
	slices.SortStableFunc(sums, func(a, b mesh.Vec) int { return cmp.Compare(b.Len(), a.Len()) })
	return sums
}

// climb alternates between giving each normal its nearest label and turning the frame to fit those
// labels best. It returns the frame, and the sum of normal · label under it.
func climb(frame mesh.Frame, normals []mesh.Vec) (mesh.Frame, float64) {
	reached := 0.0
	for range 60 {
		var pull mesh.Frame
		for _, n := range normals {
			l := mesh.NearestLabel(frame.Apply(n))
			pull[l.Axis()] = pull[l.Axis()].Add(n.Scale(l.Vec()[l.Axis()]))
		}
		for turn := range 30 {
			// The best turn about one axis has a closed form.
			i, j := turn%3, (turn+1)%3
			sin, cos := math.Sincos(math.Atan2(frame[j].Dot(pull[i])-frame[i].Dot(pull[j]), frame[i].Dot(pull[i])+frame[j].Dot(pull[j])))
			frame[i], frame[j] = frame[i].Scale(cos).Add(frame[j].Scale(sin)), frame[j].Scale(cos).Sub(frame[i].Scale(sin))
		}
		sum := frame[0].Dot(pull[0]) + frame[1].Dot(pull[1]) + frame[2].Dot(pull[2])
		if sum <= reached*(1+1e-12) {
			break
		}
		reached = sum
	}
	return frame, reached
}

// nearestNaming renames a frame's axes so that it turns the model as little as possible.
func nearestNaming(frame mesh.Frame) mesh.Frame {
	best, most, back := frame, math.Inf(-1), frame.Inverse()
	for i := range mesh.Label(36) {
		x, y := back.Apply((i / 6).Vec()), back.Apply((i % 6).Vec())
		if trace := x[0] + y[1] + x.Cross(y)[2]; (i/6).Axis() != (i%6).Axis() && trace > most {
			best, most = mesh.Frame{x, y, x.Cross(y)}, trace
		}
	}
	return best
}
