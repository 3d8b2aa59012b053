package order

import (
	"math"
	"math/rand/v2"
	"testing"

	"loopcube/core/hexmesh/internal/volume"
	vt "loopcube/core/hexmesh/internal/volume/volumetest"
	"loopcube/core/mesh"
)

// jacobian evaluates that of a cell of 27 nodes from its Lagrange polynomials.
func jacobian(x *[27]mesh.Vec, at mesh.Vec) float64 {
	var d [3]mesh.Vec
	for k, p := range volume.Places {
		for a := range d {
			w := 1.0
			for b, t := range at {
				if a == b {
					w *= [3]float64{4*t - 3, 4 - 8*t, 4*t - 1}[p[b]]
				} else {
					w *= [3]float64{(1 - t) * (1 - 2*t), 4 * t * (1 - t), t * (2*t - 1)}[p[b]]
				}
			}
			d[a] = d[a].Add(x[k].Scale(w))
		}
	}
	return d[0].Dot(d[1].Cross(d[2]))
}

func sampled(x *[27]mesh.Vec) (least, largest float64) {
	least = math.Inf(1)
	for i := range 216 {
		j := jacobian(x, mesh.Vec{float64(i % 6), float64(i / 6 % 6), float64(i / 36)}.Scale(0.2))
		least, largest = min(least, j), max(largest, j)
	}
	return least, largest
}

func TestEvennessBoundsTheJacobianClosely(t *testing.T) {
	random, proven, folded := rand.New(rand.NewPCG(1, 2)), 0, 0
	for i := range 200 {
		var x [27]mesh.Vec
		for k, p := range volume.Places {
			for a := range p {
				x[k][a] = float64(p[a]) + float64(i)/1000*random.NormFloat64()
			}
		}
		bound := evenness(&x)
		least, largest := sampled(&x)
		if bound > 0 && bound > least/largest+1e-9 || i < 30 && bound < least/largest-0.1 {
			t.Fatalf("cell %d: bound %g, sampled %g", i, bound, least/largest)
		}
		if bound > 0 {
			proven++
		} else if least < 0 {
			folded++
		}
	}
	if proven < 20 || folded < 20 {
		t.Errorf("%d cells were proven and %d folded", proven, folded)
	}
}

func raise(t *testing.T, m, model *volume.Mesh, nodes int) (*volume.Mesh, []mesh.Vec) {
	t.Helper()
	surface := vt.Model(t, model)
	curved, straightened, err := Raise(t.Context(), m, surface.Skin(m), surface.Rounds(m), nodes, nil)
	if err != nil {
		t.Fatal(err)
	}
	for c := range curved.Cells {
		var x [27]mesh.Vec
		own := curved.AppendCell(nil, c)
		for k := range x {
			if k < nodes {
				x[k] = curved.Points[own[k]]
			} else {
				x[k] = transfinite(&x, k)
			}
		}
		if least, _ := sampled(&x); least <= 0 {
			t.Fatalf("cell %d has a Jacobian of %g", c, least)
		}
	}
	return curved, straightened
}

func TestNodesLieOnTheTrueCircleThroughThinLayers(t *testing.T) {
	for nodes, points := range map[int]int{20: 8 * (5*2 + 5*2 + 4*2 + 5), 27: 16 * 9 * 3} {
		m := vt.Turn(vt.Ring(4, 8, 1))
		for v, p := range m.Points { // layers far thinner than the bow of an edge
			r := math.Hypot(p[0], p[1])
			grade := (1 + math.Pow(r-1, 4)) / r
			m.Points[v] = mesh.Vec{p[0] * grade, p[1] * grade, p[2]}
		}
		curved, straightened := raise(t, m, vt.Ring(1, 24, 1), nodes)
		if len(curved.Points) != points || straightened != nil {
			t.Errorf("hex%d: %d points, want %d; straightened at %v", nodes, len(curved.Points), points, straightened)
		}
		under, _ := curved.Under()
		for i, s := range under {
			for _, v := range curved.AppendSide(nil, s) {
				p := curved.Points[v]
				r := math.Hypot(p[0], p[1])
				if off := [6]float64{r - 1, r - 2, 0, 0, p[2], p[2] - 1}[curved.FaceOf[i]]; math.Abs(off) > 1e-6 {
					t.Fatalf("hex%d: %v is %g off the face %s", nodes, p, off, vt.Names[curved.FaceOf[i]])
				}
			}
		}
	}
}

func TestABowThatWouldFoldACellIsTakenBack(t *testing.T) {
	// The cell has a corner of 170°, and the model bulges beside it.
	model, m := vt.Box(2, 2, 1), vt.Box(1, 1, 1)
	for v, p := range model.Points {
		x, y := p[0]/2, p[1]/2
		shift := map[float64]float64{0.25: -0.11, 0.5: -0.17, 1: -0.45}[x*y]
		model.Points[v] = mesh.Vec{x + shift, y + shift, p[2]}
	}
	m.Points[m.Cells[0][2]], m.Points[m.Cells[0][6]] = mesh.Vec{0.55, 0.55, 0}, mesh.Vec{0.55, 0.55, 1}
	if _, straightened := raise(t, m, model, 20); len(straightened) != 1 {
		t.Errorf("straightened at %v", straightened)
	}
}

func TestOtherShapesKeepTheirFacets(t *testing.T) {
	wavy := vt.Ring(1, 96, 1)
	for v, p := range wavy.Points {
		wave := 1 + 0.02*math.Sin(4*math.Atan2(p[1], p[0]))
		wavy.Points[v] = mesh.Vec{p[0] * wave, p[1] * wave, p[2]}
	}
	for name, model := range map[string]*volume.Mesh{"dodecagon": vt.Ring(1, 12, 1), "wavy": wavy} {
		curved, _ := raise(t, vt.Ring(1, 4, 1), model, 20)
		surface := vt.Model(t, model)
		under, _ := curved.Under()
		for i, s := range under {
			for _, v := range curved.AppendSide(nil, s) {
				if off := surface.Distance(curved.FaceOf[i], curved.Points[v]); off > 1e-9 {
					t.Fatalf("%s: %v is %g off the facets", name, curved.Points[v], off)
				}
			}
		}
	}
}
