package hexplan

import (
	"context"
	"maps"
	"math"
	"slices"

	"loopcube/core/hexmesh"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

// evenRows makes the rows across each fillet of a wedge even, and the cells under them thin and upright. The mesher widens the
// outer rows to meet their neighbours, but that is where stress peaks. It returns the wedge as it is if that fails.
func (r *round) evenRows(ctx context.Context, p *Plan, m *hexmesh.Mesh) *hexmesh.Mesh {
	places := map[int32]mesh.Vec{}
	for _, f := range part.List(r.whole) {
		if p.Across[f.Name] > 1 && !curvesOnlyRound(f) {
			maps.Copy(places, r.evenRowsOn(m, int32(slices.Index(m.Faces, f.Name))))
		}
	}
	if len(places) == 0 {
		return m
	}
	const leastKept = 0.5 // of the least scaled Jacobian
	if even, err := m.Pin(ctx, places); err == nil && even.Quality.MinJacobian > leastKept*m.Quality.MinJacobian {
		return even
	}
	return m
}

// evenRowsOn returns the places of the vertices on a face, and of those under them.
func (r *round) evenRowsOn(m *hexmesh.Mesh, face int32) map[int32]mesh.Vec {
	const (
		sweeps = 200
		depth  = 0.5 // of the first cells, in widths of a row: stress falls faster into the solid than along the fillet
	)
	places, beside := map[int32]mesh.Vec{}, map[int32][]int32{} // along the profile
	for i, q := range m.Quads {
		for k := 0; m.FaceOf[i] == face && k < 4; k++ {
			a, b := q[k], q[(k+1)%4]
			way := m.Points[b].Sub(m.Points[a]).Unit()
			if places[a] = m.Points[a]; math.Abs(way.Dot(r.AxesAt(m.Points[a])[1])) < 0.5 && !slices.Contains(beside[a], b) {
				beside[a], beside[b] = append(beside[a], b), append(beside[b], a)
			}
		}
	}
	vertices := slices.Sorted(maps.Keys(beside))
	atAngleOf := func(v int32, x mesh.Vec) mesh.Vec {
		c := r.Coordinates(x, 0)
		c[1] = r.Coordinates(m.Points[v], 0)[1]
		return r.Point(c)
	}
	for range sweeps {
		for _, v := range vertices {
			if ends := beside[v]; len(ends) == 2 {
				on, _ := r.symmetries.OnSurface(places[ends[0]].Lerp(places[ends[1]], 0.5))
				places[v] = atAngleOf(v, on)
			}
		}
	}
	under := map[int32]mesh.Vec{}
	for _, cell := range m.Cells {
		if len(slices.DeleteFunc(slices.Clone(cell[:]), func(v int32) bool { return beside[v] == nil })) != 4 {
			continue
		}
		for _, side := range hexmesh.CellFaces() {
			for k, corner := range side {
				if v, below := cell[corner], cell[side[(k+1)%4]]; beside[v] != nil && beside[below] == nil {
					ends := append(slices.Clone(beside[v]), v)
					row := places[ends[1]].Sub(places[ends[0]]).Scale(1 / float64(len(beside[v])))
					down := row.Cross(r.AxesAt(places[v])[1]).Scale(depth)
					under[below] = atAngleOf(below, places[v].Add(down.Scale(math.Copysign(1, down.Dot(m.Points[below].Sub(m.Points[v]))))))
				}
			}
		}
	}
	maps.Copy(places, under)
	return places
}
