// Package refine makes cells finer where the size field asks for that, and leaves the rest of a mesh as it is.
//
// A slab of the lattice crosses the whole solid, so it takes only the last factor of two or less. Beyond that,
// nested boxes of cells are halved, one direction at a time: a pillow round every other layer of a box doubles its
// layers, and the new sheets turn back at its rim.
package refine

import (
	"context"
	"math"
	"slices"

	"loopcube/core/hexmesh/internal/cell"
	"loopcube/core/hexmesh/internal/lattice"
	"loopcube/core/hexmesh/internal/sizing"
	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/internal/geom/nearest"
)

// tooLong is the length of a cell, in wanted lengths, from which it is halved.
const tooLong = 1.3

// refiner keeps track of the cells that still form regular boxes.
type refiner struct {
	*topology.Mesh
	field  *sizing.Field
	boxes  *sizing.Field // that field without its faces
	limit  int
	layers [][3]int32 // per cell of such a box, its layer in each direction
}

// Lattice halves the cells of a new lattice until they suit a field. It returns a *lattice.TooFineError if that
// takes more than limit cells.
func Lattice(ctx context.Context, l *lattice.Lattice, field *sizing.Field, limit int) error {
	if field == nil {
		return nil
	}
	r := &refiner{Mesh: l.Mesh, field: field, limit: limit, layers: slices.Clone(l.Boxes)}
	r.boxes = field.Without(func(int32, float64) bool { return true })
	all := make([]int32, len(l.Cells))
	for c := range all {
		all[c] = int32(c)
	}
	return r.refine(ctx, all)
}

// refine halves the boxes that need it among some cells, and goes on inside each.
func (r *refiner) refine(ctx context.Context, cells []int32) error {
	const margin = 2 // layers that the later directions of a box take from it
	var long []box
	for _, c := range cells {
		lengths, want := r.measure(c, r.field)
		own := box{r.layers[c], r.layers[c]}
		if longest := slices.Max(lengths[:]); longest > 2*tooLong*want {
			long = append(long, own.grown(margin)) // room for the boxes inside this one
		} else if longest > tooLong*want {
			long = append(long, own)
		}
	}
	boxes := merged(long, margin+1)
	members := make([][]int32, len(boxes))
	for i, b := range boxes {
		members[i] = r.within(cells, b.grown(margin))
	}
	for i, b := range boxes {
		axes, inside := r.axesToHalve(r.within(members[i], b)), members[i]
		for i, a := range axes {
			inside = r.within(inside, b.grown(int32(len(axes)-1-i)))
			if len(inside)+len(r.Cells) > r.limit {
				return &lattice.TooFineError{Excess: float64(len(inside)<<(len(axes)-i)+len(r.Cells)) / float64(r.limit)}
			}
			inside = r.halve(inside, a, b[0][a])
			b[0][a], b[1][a] = 2*b[0][a]-1, 2*b[1][a]+1
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		if axes == nil {
			continue
		}
		if err := r.refine(ctx, inside); err != nil {
			return err
		}
	}
	return nil
}

// measure returns the lengths of a cell, and the one that a field wants in it.
func (r *refiner) measure(c int32, field *sizing.Field) (lengths [3]float64, want float64) {
	var e cell.Edges
	e.Read(r.X, &r.Cells[c])
	lengths = [3]float64{e.Length(0), e.Length(1), e.Length(2)}
	return lengths, field.Near(r.X.Centre(r.Cells[c][:]), (lengths[0]+lengths[1]+lengths[2])/6)
}

// axesToHalve returns the directions in which some cells are too long, for a box or for a face. Both go by
// averages: a few stretched cells are left to the optimizer.
func (r *refiner) axesToHalve(cells []int32) (axes []int) {
	inBoxes, onFaces := r.excessInBoxes(cells), r.excessOnFaces(cells)
	for a := range 3 {
		// The direction into a flat face keeps pace with those along it.
		if inBoxes[a] > 0 || onFaces[a] > 0 || onFaces[a] == 0 && slices.Max(onFaces[:]) > 0 {
			axes = append(axes, a)
		}
	}
	return axes
}

// excessInBoxes returns, per direction, a sum that is positive if those of some cells that a box wants finest are
// too long, by volume.
func (r *refiner) excessInBoxes(cells []int32) (excess [3]float64) {
	const finest = 1.25 // times the least wanted length
	if r.boxes == nil {
		return excess
	}
	lengths, wanted := make([][3]float64, len(cells)), make([]float64, len(cells))
	for i, c := range cells {
		lengths[i], wanted[i] = r.measure(c, r.boxes)
	}
	least := slices.Min(wanted)
	for i, l := range lengths {
		for a := 0; a < 3 && wanted[i] <= finest*least; a++ {
			excess[a] += (l[a]/wanted[i] - tooLong) * l[0] * l[1] * l[2]
		}
	}
	return excess
}

// excessOnFaces returns the same for the edges that some cells have on the finest of the faces with a size.
func (r *refiner) excessOnFaces(cells []int32) (excess [3]float64) {
	l, own, least := r.Link(), make([]bool, len(r.Cells)), math.Inf(1)
	for _, c := range cells {
		own[c] = true
	}
	for q, quad := range r.Quads {
		c := l.Owner(int32(q))
		if !own[c] {
			continue
		}
		size := r.field.OnTriangle(r.AnchorNear(r.Region[q], quad, r.X.Centre(quad[:])).At)
		if size > 0 && size < least {
			excess, least = [3]float64{}, size
		}
		for k := 0; k < 4 && size == least; k++ {
			v, w := quad[k], quad[(k+1)%4]
			excess[r.Direction(c, v, w)] += nearest.Distance(r.X.At(v), r.X.At(w))/size - tooLong
		}
	}
	return excess
}

// halve doubles the layers of a box in one direction. It returns the cells that are still regular, and clear of the rim.
func (r *refiner) halve(cells []int32, a int, phase int32) []int32 {
	l := r.Link()
	inBox, wrapped := make([]bool, len(r.Cells)), make([]bool, len(r.Cells))
	for _, c := range cells {
		inBox[c], wrapped[c] = true, (r.layers[c][a]-phase)%2 == 0
	}
	var closed []int32
	for q, side := range l.Under {
		if axis, _ := side.End(); axis == a && wrapped[side.Cell()] {
			closed = append(closed, int32(q))
		}
	}
	atRim := func(c int32) bool {
		return slices.ContainsFunc(r.Cells[c][:], func(v int32) bool {
			return slices.ContainsFunc(l.Stars.Of(v), func(other int32) bool { return !inBox[other] })
		})
	}
	rim, all := make([]bool, len(r.Cells)), slices.Clone(cells)
	for _, c := range cells {
		rim[c], r.layers[c][a] = atRim(c), 2*r.layers[c][a]
		r.Sizes[c][a] /= 2
	}
	for _, side := range l.Pillow(wrapped, closed...) {
		axis, end := side.End()
		layer := r.layers[side.Cell()]
		if axis == a {
			layer[a], all = layer[a]+int32(2*end-1), append(all, int32(len(r.layers)))
		} else {
			r.Sizes[len(r.layers)][axis] *= rimShare
		}
		r.layers, rim = append(r.layers, layer), append(rim, rim[side.Cell()])
	}
	r.spread(all, a)
	return slices.DeleteFunc(all, func(c int32) bool { return rim[c] })
}

// rimShare is the wanted thickness of a sheet where it turns back, in cells.
const rimShare = 0.6

// spread evens out the layers of some cells along one direction.
func (r *refiner) spread(cells []int32, a int) {
	const sweeps = 3
	beside := slices.Repeat([][2]int32{{-1, -1}}, int(r.X.Len()))
	for _, c := range cells {
		for _, ends := range cell.Ends[a] {
			low, high := r.Cells[c][ends[0]], r.Cells[c][ends[1]]
			beside[low][1], beside[high][0] = high, low
		}
	}
	for range sweeps {
		for v, ends := range beside {
			if v := int32(v); min(ends[0], ends[1]) >= 0 {
				r.X.Set(v, nearest.Lerp(r.X.At(ends[0]), r.X.At(ends[1]), 0.5))
				r.Project(v, r.Anchors[v])
			}
		}
	}
}

// Resize gives the cells of a mesh the sizes of a field, wherever those are smaller than their own.
func Resize(m *topology.Mesh, field *sizing.Field) {
	if field == nil {
		return
	}
	for c := range m.Cells {
		var e cell.Edges
		e.Read(m.X, &m.Cells[c])
		want := field.Near(m.X.Centre(m.Cells[c][:]), min(e.Length(0), e.Length(1), e.Length(2))/2)
		for a, size := range m.Sizes[c] {
			m.Sizes[c][a] = min(size, float32(want))
		}
	}
}
