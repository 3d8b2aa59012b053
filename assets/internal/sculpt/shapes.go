package main

import (
	"math"

	"loopcube/core/mesh"
)

// Every shape stands with Y up.

// blend is the union of two solids, with a fillet about k wide.
func blend(a, b, k float64) float64 {
	h := max(k-math.Abs(a-b), 0) / k
	return min(a, b) - h*h*k/4
}

// limb is the distance to a stick from a to b whose radius changes from ra to rb.
func limb(p, a, b mesh.Vec, ra, rb float64) float64 {
	along := b.Sub(a)
	t := min(max(p.Sub(a).Dot(along)/along.Dot(along), 0), 1)
	return p.Dist(a.Lerp(b, t)) - (ra + t*(rb-ra))
}

// pebble is the distance to a box of the given half-size, grown by a radius.
func pebble(p, centre, half mesh.Vec, radius float64) float64 {
	var beyond mesh.Vec
	for k := range p {
		beyond[k] = max(math.Abs(p[k]-centre[k])-half[k], 0)
	}
	return beyond.Len() - radius
}

// figure is a toy elephant, of genus 0.
func figure() quads {
	return smooth(32, func(p mesh.Vec) mesh.Vec { return p }, func(p mesh.Vec) float64 {
		p[0] = math.Abs(p[0])
		d := pebble(p, mesh.Vec{0, 0, -4}, mesh.Vec{2.5, 1.5, 6.5}, 7.2)
		d = blend(d, pebble(p, mesh.Vec{0, 8, 12}, mesh.Vec{0.8, 1, 1}, 5.8), 3)
		for _, z := range []float64{-12, 4} {
			d = blend(d, pebble(p, mesh.Vec{5.8, -10, z}, mesh.Vec{0.6, 4.5, 0.6}, 2.8), 2.5)
		}
		d = blend(d, limb(p, mesh.Vec{0, 7, 17}, mesh.Vec{0, 6, 23}, 3.2, 2.7), 2.5)
		d = blend(d, limb(p, mesh.Vec{0, 5.5, 23.5}, mesh.Vec{0, -5, 24}, 2.7, 2.1), 1)
		return blend(d, pebble(p, mesh.Vec{10, 11.5, 11.5}, mesh.Vec{2.4, 2.6, 0}, 2.1), 2.5)
	})
}

// mug is a cup with a handle, of genus 1.
func mug() quads {
	// Squares around Y become circles, so that edges follow the rim.
	round := func(p mesh.Vec) mesh.Vec {
		scale := max(math.Abs(p[0]), math.Abs(p[2])) / max(math.Hypot(p[0], p[2]), 1e-9)
		return mesh.Vec{p[0] * scale, p[1], p[2] * scale}
	}
	return smooth(28, round, func(p mesh.Vec) float64 {
		section := mesh.Vec{math.Hypot(p[0], p[2]), p[1]}
		wall := limb(section, mesh.Vec{10.5, -11.5}, mesh.Vec{10.5, 12}, 1.7, 1.6)
		floor := limb(section, mesh.Vec{0, -11.5}, mesh.Vec{10, -11.5}, 1.7, 1.7)
		ring := pebble(mesh.Vec{p[0], p[1]}, mesh.Vec{12, 0.5}, mesh.Vec{3, 2}, 5.2)
		handle := max(pebble(mesh.Vec{ring, p[2]}, mesh.Vec{}, mesh.Vec{0, 1.2}, 1.8), 11-p[0])
		return blend(blend(wall, floor, 1), handle, 1.5)
	})
}

// torus is a ring around Y, of genus 1.
func torus() quads {
	const around, across = 80, 32
	var q quads
	at := func(i, j int) mesh.Vertex { return mesh.Vertex(i%around*across + j%across) }
	for i := range around {
		for j := range across {
			su, cu := math.Sincos(2 * math.Pi * float64(i) / around)
			sv, cv := math.Sincos(2 * math.Pi * float64(j) / across)
			q.points = append(q.points, mesh.Vec{(20 + 7*cv) * cu, 7 * sv, (20 + 7*cv) * su})
			q.faces = append(q.faces, [4]mesh.Vertex{at(i, j), at(i, j+1), at(i+1, j+1), at(i+1, j)})
		}
	}
	return q
}

// bracket is an angle with a round top and a hole in each arm, of genus 2. It is carved with
// square holes and then bent, so that its edges stay sharp.
func bracket() quads {
	const hole, width = 4, 10
	q := carve(32, func(p mesh.Vec) float64 {
		x, y, z := math.Abs(p[0]), p[1], p[2]
		base := y > 0 && y < 5 && z > 0 && z < 30 && max(x, math.Abs(z-20)) > hole
		upright := z > 0 && z < 5 && y > 0 && y < 30 && max(x, math.Abs(y-20)) > hole
		if x < width && (base || upright) {
			return -1
		}
		return 1
	})
	for v, p := range q.points {
		arm := mesh.Z
		if p[1] > p[2] {
			arm = mesh.Y
		}
		along := p[arm] - 20
		square := max(math.Abs(p[0]), math.Abs(along))
		round := max(0, (width-square)/(width-hole))
		if arm == mesh.Y && along > 0 {
			round = 1
		}
		scale := 1 + round*(square/math.Hypot(p[0], along)-1)
		q.points[v][0], q.points[v][arm] = p[0]*scale, 20+along*scale
	}
	return q
}
