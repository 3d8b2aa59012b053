package shapes

import (
	"math"
	"math/rand/v2"

	"loopcube/core/mesh"
)

// Trefoil returns a tube of 2 × around × across triangles along a trefoil knot about 6 wide.
// Up to a radius of 0.4 it does not touch itself.
func Trefoil(around, across int, radius float64) *mesh.Mesh {
	curve := func(t float64) mesh.Vec {
		return mesh.Vec{math.Sin(t) + 2*math.Sin(2*t), math.Cos(t) - 2*math.Cos(2*t), -math.Sin(3 * t)}
	}
	return Map(Torus(around, across, 0.5), func(p mesh.Vec) mesh.Vec {
		t := -math.Atan2(p[1], p[0])
		tangent := curve(t - 1e-4).Sub(curve(t + 1e-4)).Unit()
		out := tangent.Cross(mesh.Vec{0, 0, 1}).Unit()
		offset := out.Scale(math.Hypot(p[0], p[1]) - 1).Add(out.Cross(tangent).Scale(p[2]))
		return curve(t).Add(offset.Scale(2 * radius))
	})
}

// DrilledBlock returns a cube of side 2 with a round hole along each axis. The holes meet in the
// middle, so its genus is 5. The radius must be under 0.5; a hole's rim has 4n edges.
func DrilledBlock(n int, radius float64) *mesh.Mesh {
	block := Voxels(3*n, 3*n, 3*n, func(x, y, z int) bool { return x/n%2+y/n%2+z/n%2 < 2 })
	return Map(block, func(p mesh.Vec) mesh.Vec {
		p = p.Scale(2 / float64(n)).Sub(mesh.Vec{3, 3, 3})
		a := mesh.NearestLabel(p).Axis()
		b, c := (a+1)%3, (a+2)%3
		ring := max(math.Abs(p[b]), math.Abs(p[c]))
		round := radius * ring / math.Hypot(p[b], p[c])
		// From 1, the hole, to 3, the block's side, each square ring is blended from a circle.
		blend := func(x, ring float64) float64 { return x / ring * (round + (1-round)*(ring-1)/2) }
		p[a], p[b], p[c] = blend(p[a], math.Abs(p[a])), blend(p[b], ring), blend(p[c], ring)
		return p
	})
}

// DrilledPlate returns a plate of nx × ny tiles of side 2, with a round hole along Z in each.
// The radius must be under 0.5; a hole's rim has 4n edges.
func DrilledPlate(nx, ny, n int, radius, thickness float64) *mesh.Mesh {
	plate := Voxels(3*n*nx, 3*n*ny, 1, func(x, y, _ int) bool { return x/n%3 != 1 || y/n%3 != 1 })
	return Map(plate, func(p mesh.Vec) mesh.Vec {
		i, x := math.Modf(p[0] / float64(3*n))
		j, y := math.Modf(p[1] / float64(3*n))
		x, y = 6*x-3, 6*y-3
		ring := max(math.Abs(x), math.Abs(y))
		round := radius * ring / math.Hypot(x, y)
		scale := (round + (1-round)*(ring-1)/2) / ring
		return mesh.Vec{2*i + x*scale, 2*j + y*scale, p[2] * thickness}
	})
}

// Limbs returns a smooth body of the given genus, about 2 wide, made of round limbs that run in
// random directions. The radius must be under 0.1; the grid's cells are 0.9 radii wide.
func Limbs(genus int, radius float64, seed uint64) *mesh.Mesh {
	rng := rand.New(rand.NewPCG(seed, uint64(genus)))
	for {
		sticks := randomSticks(genus, radius, rng)
		m, err := isosurface(1+3*radius, 0.9*radius, func(p mesh.Vec) float64 {
			sum := 0.0
			for _, s := range sticks {
				if d := s.distance(p)/radius - 1; d < 3 {
					sum += math.Exp(-4 * d)
				}
			}
			return -math.Log(sum + 1e-5)
		})
		if err == nil && m.Genus() == genus {
			return m
		}
	}
}

type stick [2]mesh.Vec

func (s stick) distance(p mesh.Vec) float64 {
	d := s[1].Sub(s[0])
	return p.Dist(s[0].Lerp(s[1], min(max(p.Sub(s[0]).Dot(d)/d.Dot(d), 0), 1)))
}

// clear reports whether s keeps away from the others, except near its own ends.
func (s stick) clear(others []stick, gap float64) bool {
	for _, other := range others {
		for t := 0.3; t <= 0.7; t += 0.02 {
			if other.distance(s[0].Lerp(s[1], t)) < gap {
				return false
			}
		}
	}
	return true
}

// randomSticks returns a chain of joints in the unit ball, with one more stick for each handle.
func randomSticks(genus int, radius float64, rng *rand.Rand) []stick {
	for {
		joints := make([]mesh.Vec, 3+genus)
		for i := range joints {
			joints[i] = mesh.Vec{rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()}.Unit().Scale(0.6 + 0.4*rng.Float64())
		}
		var sticks []stick
		for i := range 200 {
			s := stick{joints[rng.IntN(len(joints))], joints[rng.IntN(len(joints))]}
			chain := i+1 < len(joints)
			if chain {
				s = stick{joints[i], joints[i+1]}
			}
			if s[0] != s[1] && s.clear(sticks, 3*radius) {
				sticks = append(sticks, s)
			} else if chain {
				break
			}
			if len(sticks) == len(joints)-1+genus {
				return sticks
			}
		}
	}
}

// isosurface returns the zero level of a field that is negative inside, within reach of the origin,
// by marching tetrahedra.
func isosurface(reach, cell float64, field func(mesh.Vec) float64) (*mesh.Mesh, error) {
	n := int(2*reach/cell) + 2
	c := &contour{values: make([]float64, n*n*n), index: map[[2]int]mesh.Vertex{}}
	c.place = func(i int) mesh.Vec {
		return mesh.Vec{float64(i % n), float64(i / n % n), float64(i / n / n)}.Scale(cell).Sub(mesh.Vec{reach, reach, reach})
	}
	for i := range c.values {
		c.values[i] = field(c.place(i))
	}
	for i := range len(c.values) - 1 - n - n*n {
		for _, s := range [6][2]int{{1, n}, {1, n * n}, {n, 1}, {n, n * n}, {n * n, 1}, {n * n, n}} {
			c.cut([4]int{i, i + s[0], i + s[0] + s[1], i + 1 + n + n*n})
		}
	}
	return mesh.New(c.points, c.triangles)
}

type contour struct {
	values    []float64
	place     func(node int) mesh.Vec
	index     map[[2]int]mesh.Vertex
	points    []mesh.Vec
	triangles [][3]mesh.Vertex
}

func (c *contour) cut(tet [4]int) {
	in, out := make([]int, 0, 4), make([]int, 0, 4)
	for _, i := range tet {
		if c.values[i] < 0 {
			in = append(in, i)
		} else {
			out = append(out, i)
		}
	}
	switch len(in) {
	case 1:
		c.triangle([3][2]int{{in[0], out[0]}, {in[0], out[1]}, {in[0], out[2]}})
	case 2:
		c.triangle([3][2]int{{in[0], out[0]}, {in[0], out[1]}, {in[1], out[1]}})
		c.triangle([3][2]int{{in[0], out[0]}, {in[1], out[1]}, {in[1], out[0]}})
	case 3:
		c.triangle([3][2]int{{in[0], out[0]}, {in[1], out[0]}, {in[2], out[0]}})
	}
}

// triangle joins the zeros on three grid edges, each given from inside to outside.
func (c *contour) triangle(edges [3][2]int) {
	var t [3]mesh.Vertex
	for k, e := range edges {
		if _, ok := c.index[e]; !ok {
			at := c.values[e[0]] / (c.values[e[0]] - c.values[e[1]])
			c.index[e] = mesh.Vertex(len(c.points))
			c.points = append(c.points, c.place(e[0]).Lerp(c.place(e[1]), min(max(at, 0.02), 0.98)))
		}
		t[k] = c.index[e]
	}
	normal := c.points[t[1]].Sub(c.points[t[0]]).Cross(c.points[t[2]].Sub(c.points[t[0]]))
	if normal.Dot(c.place(edges[0][1]).Sub(c.place(edges[0][0]))) < 0 {
		t[1], t[2] = t[2], t[1]
	}
	c.triangles = append(c.triangles, t)
}
