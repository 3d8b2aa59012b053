package hexmesh

import (
	"context"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/nearest"
	"loopcube/core/mesh"
)

// goal is everything that one minimization weighs.
type goal struct {
	energy
	grip  float64 // the stiffness of the anchors
	reach float64 // the stiffness of the tethers
}

// tether is a spring from a point of the model to the nearest point of the hex mesh's boundary. Anchors
// alone would let the mesh withdraw from ears and horns.
type tether struct {
	point     r3.Vec
	at, trial mesh.Face
}

// slack is how far, in cells, a tether stretches without force.
const slack = 0.15

// problem is a goal over some vertices, with all others held still.
type problem struct {
	*optimizer
	goal
	free    []int32
	touched []int32 // the cells at free vertices
	tethers []*tether
}

// minimize moves the free vertices toward a goal.
func (o *optimizer) minimize(ctx context.Context, free []int32, g goal, steps int) {
	p := problem{optimizer: o, goal: g, free: free, touched: o.cellsAt(free)}
	moves := make([]bool, o.vertices())
	x := make(nearest.Coordinates, 3*len(free))
	for i, v := range free {
		x.Set(int32(i), o.x.At(v))
		moves[v], o.stiffness[v] = true, 1e-9
	}
	for _, c := range p.touched {
		g.stiffen(o.x, &o.cells[c], o.stiffness)
	}
	for i := range o.tethers {
		t := o.skin.Triangles[o.tethers[i].at]
		if g.reach > 0 && (moves[t[0]] || moves[t[1]] || moves[t[2]]) {
			p.tethers = append(p.tethers, &o.tethers[i])
		}
	}
	o.minimizer.Minimize(ctx, &p, x, steps, 2e-6*float64(len(p.touched)))
	p.move(x)
}

func (p *problem) move(x nearest.Coordinates) {
	for i, v := range p.free {
		p.x.Set(v, x.At(int32(i)))
	}
}

// Evaluate implements solve.Problem.
func (p *problem) Evaluate(x, gradient []float64) float64 {
	p.move(x)
	for _, v := range p.free {
		p.force.Set(v, r3.Vec{})
	}
	sum := 0.0
	for _, c := range p.touched {
		if sum += p.cell(p.x, p.force, &p.cells[c]); sum > math.MaxFloat64 {
			return sum
		}
	}
	for _, t := range p.tethers {
		sum += p.pull(t)
	}
	for i, v := range p.free {
		force := p.force.At(v)
		if int(v) < len(p.anchors) {
			a := &p.anchors[v]
			at, foot := p.model.foot(a, p.x.At(v))
			off, k := r3.Sub(p.x.At(v), foot), p.grip*a.grip
			a.trial, force = at, r3.Add(force, r3.Scale(k, off))
			sum += k / 2 * r3.Norm2(off)
		}
		nearest.Coordinates(gradient).Set(int32(i), force)
	}
	return sum
}

// pull returns the energy of a tether, and adds its gradient.
func (p *problem) pull(t *tether) float64 {
	s := nearest.Surface{Points: p.x, Triangles: p.skin.Triangles}
	hit := s.Walk(p.skin, t.at, t.point)
	t.trial = hit.Face
	length := math.Sqrt(hit.Square)
	if length <= slack {
		return 0
	}
	force, corners := r3.Scale(p.reach*(length-slack)/length, r3.Sub(hit.Point, t.point)), s.Triangles[hit.Face]
	p.force.Add(int32(corners[0]), r3.Scale(hit.Weights.X, force))
	p.force.Add(int32(corners[1]), r3.Scale(hit.Weights.Y, force))
	p.force.Add(int32(corners[2]), r3.Scale(hit.Weights.Z, force))
	return p.reach / 2 * (length - slack) * (length - slack)
}

// Accept implements solve.Problem.
func (p *problem) Accept() {
	for _, v := range p.free {
		if int(v) < len(p.anchors) {
			p.model.settle(&p.anchors[v])
		}
	}
	for _, t := range p.tethers {
		t.at = t.trial
	}
}

// Precondition divides by each vertex's stiffness, which is higher across its anchor than along it.
func (p *problem) Precondition(vector []float64) {
	d := nearest.Coordinates(vector)
	for i, v := range p.free {
		force, soft := d.At(int32(i)), 1/p.stiffness[v]
		step := r3.Scale(soft, force)
		if int(v) < len(p.anchors) {
			a := &p.anchors[v]
			hard := 1 / (p.stiffness[v] + p.grip*a.grip)
			along := r3.Scale((soft-hard)*r3.Dot(force, a.axis), a.axis)
			if a.hold == onSurface {
				step = r3.Sub(step, along)
			} else {
				step = r3.Add(r3.Scale(hard, force), along)
			}
		}
		d.Set(int32(i), step)
	}
}
