package cubemap

import (
	"math"
	"slices"
)

// openCrushed moves the corners of the most distorted triangles, one coordinate at a time. Every step of the whole
// map is as short as its most crushed triangle allows, and alone they open at once. No triangle may be flipped.
func (r *relaxation) openCrushed() {
	const sweeps, crushed = 5, 10 // the density from which a triangle counts; without distortion it is 1
	if r.users == nil {
		r.users = make([][]int32, len(r.x))
		for i, e := range r.elements {
			for _, slot := range slices.Concat(e.u[:], e.v[:]) {
				if list := r.users[slot]; !r.holds(slot) && !slices.Contains(list, int32(i)) {
					r.users[slot] = append(list, int32(i))
				}
			}
		}
	}
	for range sweeps {
		for i := range r.elements {
			e := &r.elements[i]
			if density, _, _ := r.density(e.jacobian(r.x)); density > crushed {
				for k := range 3 {
					r.centre(e.u[k])
					r.centre(e.v[k])
				}
			}
		}
	}
}

// holds reports whether an index of x is a plane's.
func (y *system) holds(slot int32) bool {
	return slices.ContainsFunc(y.blocks[:], func(b block) bool { return slot >= b.held && slot < b.end })
}

// centre moves one coordinate to where its triangles distort least.
func (r *relaxation) centre(slot int32) {
	const bisections = 12
	// With a move of t, a triangle's square is s0 + s1·t + s2·t², and its determinant is d0 + d1·t.
	type term struct{ area, s0, s1, s2, d0, d1 float64 }
	terms, at := make([]term, 0, 16), r.x[slot]
	lo, hi := math.Inf(-1), math.Inf(1)
	for _, i := range r.users[slot] {
		e := &r.elements[i]
		j := e.jacobian(r.x)
		r.x[slot] = at + 1
		k := e.jacobian(r.x)
		r.x[slot] = at
		d := jacobian{k.ux - j.ux, k.uy - j.uy, k.vx - j.vx, k.vy - j.vy}
		t := term{e.area, j.square(), 2 * (j.ux*d.ux + j.uy*d.uy + j.vx*d.vx + j.vy*d.vy), d.square(), j.det(), j.ux*d.vy + d.ux*j.vy - j.uy*d.vx - d.uy*j.vx}
		if terms = append(terms, t); t.d1 > 0 {
			lo = max(lo, -t.d0/t.d1)
		} else if t.d1 < 0 {
			hi = min(hi, -t.d0/t.d1)
		}
	}
	if math.IsInf(hi-lo, 0) {
		return
	}
	for range bisections {
		t, slope := (lo+hi)/2, 0.0
		for _, m := range terms {
			det := m.d0 + m.d1*t
			top := (1-areaShare)*(m.s0+t*(m.s1+t*m.s2)) + areaShare*(det*det+1)
			slope += m.area * (((1-areaShare)*(m.s1+2*t*m.s2)+2*areaShare*det*m.d1)*det - top*m.d1) / (det * det)
		}
		if slope > 0 {
			hi = t
		} else {
			lo = t
		}
	}
	r.x[slot] = at + (lo+hi)/2
	if slices.ContainsFunc(r.users[slot], func(i int32) bool { return !(r.elements[i].jacobian(r.x).det() > 0) }) {
		r.x[slot] = at // Rounding flipped a triangle that had almost no area.
	}
}
