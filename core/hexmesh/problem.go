package hexmesh

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/nearest"
)

// goal is everything that one minimization weighs.
type goal struct {
	energy
	grip  float64 // the stiffness of the anchors
	reach float64 // the stiffness of the tethers
	wary  bool    // guard all cells against folds, not only those near to one
}

// guards reports whether a cell needs the barrier against folds, and can have it.
func (g *goal) guards(f frame) bool {
	if !f.twisted() && !g.wary {
		return false
	}
	sound := f.soundness()
	return (g.wary || sound < 0.4) && (sound > 0 || g.epsilon > 0)
}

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
		o.zoom[c] = zoomOf(o.x, &o.cells[c])
		o.guard[c] = g.guards(frameOf(o.x, &o.cells[c]))
		g.stiffen(o.x, &o.cells[c], &o.zoom[c], o.stiffness)
	}
	for _, v := range free {
		if int(v) < len(o.anchors) {
			zoom := slices.Max(o.zoom[o.around[v][0]][:])
			o.anchors[v].stiffness = g.grip * o.anchors[v].grip * zoom * zoom
		}
	}
	for i := range o.tethers {
		if q := o.quads[o.tethers[i].quad]; moves[q[0]] || moves[q[1]] || moves[q[2]] || moves[q[3]] {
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
		if sum += p.cell(p.x, p.force, &p.cells[c], &p.zoom[c], p.guard[c]); sum > math.MaxFloat64 {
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
			off, k := r3.Sub(p.x.At(v), foot), a.stiffness
			a.trial, force = at, r3.Add(force, r3.Scale(k, off))
			sum += k / 2 * r3.Norm2(off)
		}
		nearest.Coordinates(gradient).Set(int32(i), force)
	}
	return sum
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
			hard := 1 / (p.stiffness[v] + a.stiffness)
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
