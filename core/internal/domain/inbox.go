package domain

import "loopcube/core/mesh"

// VolumeIn returns the volume of the part of a solid that lies in a box. It is 0 if that is within rounding of none.
func (s Solid) VolumeIn(lo, hi mesh.Vec) float64 {
	const rounding = 1e-12 // of the solid's volume
	low, _ := Bounds(s)
	lo[0] = max(lo[0], low[0])
	if hi[0] <= lo[0] {
		return 0
	}
	// By the divergence theorem, the volume beyond x = a is the flux of (x - a, 0, 0) through the surface there.
	beyond := func(ring []mesh.Vec, a float64) (flux float64) {
		ring = clipRing(ring, 0, a, 1)
		for k := 2; k < len(ring); k++ {
			flux += ring[k-1].Sub(ring[0]).Cross(ring[k].Sub(ring[0]))[0] / 2 * ((ring[0][0]+ring[k-1][0]+ring[k][0])/3 - a)
		}
		return flux
	}
	volume, sign := 0.0, 1.0
	for _, shell := range s {
		for _, t := range shell.Mesh.Triangles {
			ring := []mesh.Vec{shell.Mesh.Points[t[0]], shell.Mesh.Points[t[1]], shell.Mesh.Points[t[2]]}
			for a := mesh.Y; a <= mesh.Z; a++ {
				ring = clipRing(clipRing(ring, a, lo[a], 1), a, hi[a], -1)
			}
			volume += sign * (beyond(ring, lo[0]) - beyond(ring, hi[0]))
		}
		sign = -1
	}
	if volume < rounding*s.Volume() {
		return 0
	}
	return volume
}

// clipRing returns the part of a convex polygon above a coordinate, or for a negative sign below it.
func clipRing(ring []mesh.Vec, axis mesh.Axis, at, sign float64) (kept []mesh.Vec) {
	for k, p := range ring {
		q := ring[(k+1)%len(ring)]
		hp, hq := sign*(p[axis]-at), sign*(q[axis]-at)
		if hp >= 0 {
			kept = append(kept, p)
		}
		if hp*hq < 0 {
			kept = append(kept, p.Lerp(q, hp/(hp-hq)))
		}
	}
	return kept
}
