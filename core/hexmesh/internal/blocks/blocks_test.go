package blocks

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"loopcube/core/hexmesh/internal/volume"
	vt "loopcube/core/hexmesh/internal/volume/volumetest"
)

// oGrid returns a box inside a layer of cells that goes round its four sides.
func oGrid() *volume.Mesh {
	m, outer := vt.Box(3, 2, 4), map[int32]int32{}
	for i, q := range m.Quads {
		if m.FaceOf[i] >= vt.Bottom {
			continue
		}
		cell := [8]int32{q[0], q[1], q[2], q[3]}
		for k, v := range q {
			if _, known := outer[v]; !known {
				p := m.Points[v]
				p[0], p[1] = 2*p[0]-1.5, 2*p[1]-1
				outer[v], m.Points = int32(len(m.Points)), append(m.Points, p)
			}
			cell[4+k] = outer[v]
		}
		m.Cells = append(m.Cells, cell)
	}
	m.Quads = nil
	for s, other := range m.Across() {
		if other == volume.None {
			m.Quads = append(m.Quads, m.Quad(volume.Side(s)))
		}
	}
	m.FaceOf = make([]int32, len(m.Quads))
	return m
}

func TestFewBlocksHoldEveryCellOnce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for name, c := range map[string]struct {
		m    *volume.Mesh
		most int
	}{
		"box":    {vt.Box(4, 3, 2), 1},
		"ring":   {vt.Ring(2, 9, 3), 1},
		"O-grid": {oGrid(), 2},
		"ell":    {vt.Voxels(4, 4, 2, func(x, y, _ int) bool { return x < 2 || y < 2 }), 2},
		"comb":   {vt.Voxels(9, 4, 2, func(x, y, _ int) bool { return x%2 == 1 || y == 0 }), 5},
		"cavity": {vt.Voxels(5, 5, 5, func(x, y, z int) bool { return x != 2 || y != 2 || z != 2 }), 6},
		"sponge": {vt.Voxels(6, 6, 6, func(_, _, _ int) bool { return random.IntN(5) > 0 }), 60},
	} {
		t.Run(name, func(t *testing.T) {
			m := vt.Turn(c.m)
			all, err := Find(t.Context(), m)
			if err != nil || len(all) > c.most {
				t.Fatalf("%d blocks, want at most %d: %v", len(all), c.most, err)
			}
			checkCells(t, m, all)
			checkLinks(t, m, all)
		})
	}
}

func pointAt(b Block, at [3]int) int32 {
	return b.Points[index([3]int{b.Size[0] + 1, b.Size[1] + 1, b.Size[2] + 1}, at)]
}

func checkCells(t *testing.T, m *volume.Mesh, all []Block) {
	seen := map[int32]bool{}
	for _, b := range all {
		for i, c := range b.Cells {
			var corners [8]int32
			for k := range corners {
				at, p := position(b.Size, i), volume.Places[k]
				corners[k] = pointAt(b, [3]int{at[0] + int(p[0]/2), at[1] + int(p[1]/2), at[2] + int(p[2]/2)})
			}
			o := m.Points[corners[0]]
			handed := m.Points[corners[1]].Sub(o).Cross(m.Points[corners[3]].Sub(o)).Dot(m.Points[corners[4]].Sub(o))
			if slices.Sort(corners[:]); seen[c] || handed <= 0 || !slices.Equal(corners[:], slices.Sorted(slices.Values(m.Cells[c][:]))) {
				t.Fatalf("cell %d is repeated, left-handed or has other points in its block", c)
			}
			seen[c] = true
		}
	}
	if len(seen) != len(m.Cells) {
		t.Errorf("the blocks hold %d of %d cells", len(seen), len(m.Cells))
	}
}

func area(r Range) int {
	return max(r.To[0]-r.From[0], 1) * max(r.To[1]-r.From[1], 1) * max(r.To[2]-r.From[2], 1)
}

func checkLinks(t *testing.T, m *volume.Mesh, all []Block) {
	connections, boundaries, err := Link(m, all, m.FaceOf)
	if err != nil {
		t.Fatal(err)
	}
	open, quads := 0, make([]int, 6)
	for range tiles(all) {
		open++
	}
	for _, b := range boundaries {
		open, quads[b.Group] = open-area(b.Range), quads[b.Group]+area(b.Range)
	}
	for _, face := range m.FaceOf {
		quads[face]--
	}
	for _, c := range connections {
		open -= 2 * area(c.Range)
		size := [3]int{c.To[0] - c.From[0] + 1, c.To[1] - c.From[1] + 1, c.To[2] - c.From[2] + 1}
		for i := range size[0] * size[1] * size[2] {
			step := position(size, i)
			here := [3]int{c.From[0] + step[0], c.From[1] + step[1], c.From[2] + step[2]}
			there := beyond{transform: c.Transform, offset: c.Donor.From}.carry(step)
			if pointAt(all[c.Block], here) != pointAt(all[c.Donor.Block], there) {
				t.Fatalf("%+v joins different points at %v", c, here)
			}
		}
	}
	if open != 0 || slices.Max(quads) != 0 || slices.Min(quads) != 0 {
		t.Errorf("%d tiles are left open, and the faces' quads are off by %v", open, quads)
	}
}

func TestFindStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Find(ctx, oGrid()); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}
