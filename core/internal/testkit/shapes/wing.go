package shapes

import (
	"math"

	"loopcube/core/mesh"
)

// Section is a four-digit NACA profile with a sharp trailing edge, across y and with its chord along x.
type Section struct {
	At                mesh.Vec // its nose
	Chord             float64
	Thickness, Camber float64 // as shares of the chord
	Pitch             float64 // nose up, in degrees
}

// point returns the point at an angle round the profile: 0 is the trailing edge, and π the nose.
func (s Section) point(angle float64) mesh.Vec {
	x := (1 + math.Cos(angle)) / 2
	half := 5 * s.Thickness * (0.2969*math.Sqrt(x) + x*(-0.126+x*(-0.3516+x*(0.2843-0.1036*x))))
	z := 4*s.Camber*x*(1-x) + math.Copysign(half, math.Sin(angle))
	sin, cos := math.Sincos(s.Pitch * math.Pi / 180)
	return s.At.Add(mesh.Vec{x*cos + z*sin, 0, z*cos - x*sin}.Scale(s.Chord))
}

// Wing lofts sections, in the order of rising y, with n edges on each side and flat ends.
func Wing(n int, sections ...Section) *mesh.Mesh {
	const strips = 8 // between two sections
	var points []mesh.Vec
	var triangles [][3]mesh.Vertex
	rings := strips*(len(sections)-1) + 1
	at := func(ring, i int) mesh.Vertex { return mesh.Vertex(2*n*ring + i%(2*n)) }
	for ring := range rings {
		k := min(ring/strips, len(sections)-2)
		for i := range 2 * n {
			angle := math.Pi * float64(i) / float64(n)
			points = append(points, sections[k].point(angle).Lerp(sections[k+1].point(angle), float64(ring-k*strips)/strips))
			if ring > 0 {
				triangles = append(triangles, [3]mesh.Vertex{at(ring-1, i), at(ring, i), at(ring, i+1)}, [3]mesh.Vertex{at(ring-1, i), at(ring, i+1), at(ring-1, i+1)})
			}
		}
	}
	for i := 1; i < n; i++ {
		for _, t := range [2][3]int{{2*n - i + 1, i, 2*n - i}, {2*n - i, i, i + 1}} {
			last := rings - 1
			triangles = append(triangles, [3]mesh.Vertex{at(0, t[0]), at(0, t[1]), at(0, t[2])}, [3]mesh.Vertex{at(last, t[0]), at(last, t[2]), at(last, t[1])})
		}
	}
	m, err := mesh.New(points, triangles)
	if err != nil {
		panic(err)
	}
	return m
}
