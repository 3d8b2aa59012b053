package optimize

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/cell"
	"loopcube/core/internal/geom/nearest"
)

// Evaluate implements solve.Problem. It first puts the held vertices of x back on the model.
func (b *block) Evaluate(x, gradient []float64) (sum float64) {
	clear(b.force)
	b.o.work.Add(int64(len(b.elements)))
	for i := range b.sliders {
		sum += b.slide(&b.sliders[i], x)
	}
	copy(b.x, x)
	sum += b.jumps()
	for i := 0; i < len(b.elements) && sum < math.MaxFloat64; i++ {
		sum += b.energyOf(&b.elements[i])
	}
	if !(sum < math.MaxFloat64) {
		return math.Inf(1)
	}
	for i := range b.ties {
		sum += b.ties[i].pull(b.x, b.force, b.weight(b.ties[i].slack))
	}
	copy(gradient, b.force)
	return sum
}

// jumps returns the price of those between neighbours, and sets the pressures.
func (b *block) jumps() (sum float64) {
	if b.epsilon > 0 {
		return 0
	}
	for i := range b.elements {
		el := &b.elements[i]
		if el.volume, el.pressure = volumeOf(b.x, &el.corners), 0; !el.tangled && !(el.volume > 0) {
			return math.Inf(1)
		}
	}
	for _, p := range b.pairs {
		first, second := &b.elements[p[0]], &b.elements[p[1]]
		value, slope := jumpBetween(first.volume, second.volume)
		sum, first.pressure, second.pressure = sum+value, first.pressure+slope, second.pressure-slope
	}
	for _, p := range b.borders {
		el := &b.elements[p.element]
		value, slope := jumpBetween(el.volume, p.volume)
		sum, el.pressure = sum+value, el.pressure+slope
	}
	for i := range b.elements {
		b.elements[i].pressure /= b.elements[i].volume
	}
	return sum
}

// volumeOf returns that of a cell's box.
func volumeOf(x nearest.Coordinates, c *[8]int32) float64 {
	// The four diagonals through the cell give its three mean edges.
	p, q := r3.Sub(x.At(c[6]), x.At(c[0])), r3.Sub(x.At(c[7]), x.At(c[1]))
	r, s := r3.Sub(x.At(c[4]), x.At(c[2])), r3.Sub(x.At(c[5]), x.At(c[3]))
	up, down := r3.Add(p, q), r3.Add(r, s)
	return r3.Dot(r3.Add(r3.Sub(p, q), r3.Sub(s, r)), r3.Cross(down, up)) / -32
}

var unzoomed = [3]float64{1, 1, 1}

// energyOf returns that of an element, and adds its gradient to the forces.
func (b *block) energyOf(el *element) (sum float64) {
	const guardWeight = 0.3
	var f, d cell.Edges // d holds the derivatives by the fields of f
	if !el.tangled {
		f.Read(b.x, &el.corners)
		sum = el.shape(&f, &d) + el.wall.thickness(b.x, &el.corners, b.force)
		scatter(&f, &d, &el.corners, &unzoomed, b.force)
		if !el.guarded {
			return sum
		}
		d = cell.Edges{}
	}
	if f.Load(b.x, &el.corners, &el.zoom); el.tangled {
		sum += b.barrier().corners(&f, &d)
	}
	switch {
	case el.guarded && b.epsilon > 0:
		sum += b.barrier().inside(&f, &d, guardWeight)
	case el.folded:
		sum += barrier{softEpsilon / 10}.inside(&f, &d, 1)
	case el.guarded:
		sum += barrier{}.inside(&f, &d, guardWeight)
	}
	scatter(&f, &d, &el.corners, &el.zoom, b.force)
	return sum
}

// scatter adds derivatives by a cell's edges and their squares to a gradient by its corners.
func scatter(f, d *cell.Edges, corners *[8]int32, zoom *[3]float64, gradient nearest.Coordinates) {
	pull := func(a, m int) r3.Vec {
		return r3.Scale(zoom[a], r3.Add(d.Vector[a][m], r3.Scale(2*d.Square[a][m], f.Vector[a][m])))
	}
	x0, x1, x2, x3 := pull(0, 0), pull(0, 1), pull(0, 2), pull(0, 3)
	y0, y1, y2, y3 := pull(1, 0), pull(1, 1), pull(1, 2), pull(1, 3)
	z0, z1, z2, z3 := pull(2, 0), pull(2, 1), pull(2, 2), pull(2, 3)
	gradient.Add(corners[0], r3.Sub(r3.Vec{}, r3.Add(x0, r3.Add(y0, z0))))
	gradient.Add(corners[1], r3.Sub(x0, r3.Add(y1, z1)))
	gradient.Add(corners[2], r3.Sub(r3.Add(x1, y1), z3))
	gradient.Add(corners[3], r3.Sub(y0, r3.Add(x1, z2)))
	gradient.Add(corners[4], r3.Sub(z0, r3.Add(x2, y2)))
	gradient.Add(corners[5], r3.Sub(r3.Add(x2, z1), y3))
	gradient.Add(corners[6], r3.Add(x3, r3.Add(y3, z3)))
	gradient.Add(corners[7], r3.Sub(r3.Add(y2, z2), x3))
}

// Accept implements solve.Problem.
func (b *block) Accept(gradient []float64) {
	g := nearest.Coordinates(gradient)
	for i := range b.sliders {
		s := &b.sliders[i]
		if s.At != s.trial {
			s.At = s.trial
			s.axis = b.o.Model.Axis(s.Anchor)
		}
		if !s.released {
			g.Set(s.vertex, s.along(g.At(s.vertex)))
		}
	}
}

// Precondition implements solve.Problem.
func (b *block) Precondition(vector []float64) {
	d := nearest.Coordinates(vector)
	for v := range b.free {
		d.Set(v, b.yield[v].times(d.At(v)))
	}
}
