package optimize

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/internal/geom/nearest"
)

// A vertex stays exactly on its face, curve or corner, unless it is released. Then a constant force pulls it back,
// so it leaves only if a cell gains more than that, as in a cusp between two curves.
const (
	faceForce  = 2500 // energy per cell size; a corner of 20° pushes about as hard
	curveForce = 6000 // the same, and a corner of 15°
	playShare  = 0.01 // of the cell size: the distance within which the force fades, to be smooth
)

// What it costs to give up a piece of a curve: about as much as a cell with corners of 14°.
const (
	endEnergy = 1000 // for a free end that retreats by one cell
	offCurve  = 3000 // for a vertex that is off its curve at all, and so takes two edges with it
)

// While untangling, a spring takes the place of that force. Each further release weakens it.
const (
	firstGrip = 300 // energy per squared cell size
	gripStep  = 5   // by which each release divides it
	mostSlack = 5   // releases
)

// slider is a free vertex of the boundary.
type slider struct {
	vertex int32
	geometry.Anchor
	trial    int32  // At, for the point last evaluated
	axis     r3.Vec // of the anchor
	astray   r3.Vec // the way from the border of its face, for that point
	released bool
	loose    bool
	periodic bool
	meeting  r3.Vec // where it meets its match, if it is periodic
	slack    uint8
	size     float64 // of its cells, if it is released, loose or periodic
	grip     float64
}

// slider returns that of a vertex, under its number in a block.
func (o *Optimizer) slider(v, number int32) slider {
	s := slider{vertex: number, slack: o.slack[v], Anchor: o.Anchors[v], axis: o.Model.Axis(o.Anchors[v]), released: o.States[v] == topology.Released}
	s.meeting, s.periodic = o.meetings[v]
	if s.loose = o.Model.Loose(s.Anchor); s.released || s.loose || s.periodic {
		s.size = math.Inf(1)
		for _, c := range o.Stars.Of(v) {
			s.size = min(s.size, float64(min(o.Sizes[c][0], o.Sizes[c][1], o.Sizes[c][2])))
		}
		s.grip = firstGrip / math.Pow(gripStep, float64(max(o.slack[v], 1)-1)) / (s.size * s.size)
	}
	return s
}

// pinned reports whether a vertex is held at a corner.
func (o *Optimizer) pinned(v int32) bool {
	return o.Anchors[v].Kind == geometry.OnCorner && o.States[v] == topology.Held && !o.Model.Loose(o.Anchors[v])
}

// retreat returns the energy of a free end at a distance from its corner, and the force per distance.
func (s *slider) retreat(distance, weight float64) (energy, stiffness float64) {
	stiffness = 2 * weight * endEnergy / (s.size * s.size)
	return stiffness / 2 * distance * distance, stiffness
}

// away returns the energy of a released vertex at a distance from its anchor, and the force per distance.
func (s *slider) away(distance, tolerance float64) (energy, stiffness float64) {
	force, play := curveForce/s.size, playShare*s.size
	if s.Kind == geometry.OnFace {
		force = faceForce / s.size
	}
	root := math.Sqrt(distance*distance + play*play)
	value, slope := gapPrice(distance / tolerance)
	return force*(root-play) + value, force/root + slope/tolerance/max(distance, 1e-300)
}

func (b *block) away(s *slider, distance float64) (energy, stiffness float64) {
	if b.epsilon > 0 {
		return s.grip / 2 * distance * distance, s.grip
	}
	return s.away(distance, b.o.Tolerance)
}

// slide puts a held slider of x on the model. Of a released or loose one it returns the energy, and sets the force.
func (b *block) slide(s *slider, x nearest.Coordinates) (sum float64) {
	var foot r3.Vec
	p := x.At(s.vertex)
	if s.Kind == geometry.OnFace {
		s.trial, foot, s.astray = b.o.Model.FootOnFace(s.At, p)
	} else {
		s.trial, foot = b.o.Model.Foot(s.Anchor, p)
	}
	if s.released {
		energy, stiffness := b.away(s, nearest.Distance(p, foot))
		sum = energy
		b.force.Set(s.vertex, r3.Scale(stiffness, r3.Sub(p, foot)))
	} else {
		x.Set(s.vertex, foot)
	}
	if s.loose {
		end := b.o.Model.Corners[s.Of]
		energy, stiffness := s.retreat(nearest.Distance(foot, end), b.weight(s.slack))
		sum += energy
		b.force.Add(s.vertex, r3.Scale(stiffness, r3.Sub(foot, end)))
	}
	if s.periodic {
		off := r3.Sub(x.At(s.vertex), s.meeting)
		sum += b.periodStiffness(s) / 2 * r3.Norm2(off)
		b.force.Add(s.vertex, r3.Scale(b.periodStiffness(s), off))
	}
	if s.astray != (r3.Vec{}) {
		sum += b.strayStiffness(s) / 2 * r3.Norm2(s.astray)
		b.force.Add(s.vertex, r3.Scale(b.strayStiffness(s), s.astray))
	}
	return sum
}

// strayStiffness is that of the spring on a vertex which has slid beyond the border of its face.
func (b *block) strayStiffness(s *slider) float64 {
	const strayEnergy = 200 // one tolerance beyond
	return 2 * b.weight(s.slack) * strayEnergy / (b.o.Tolerance * b.o.Tolerance)
}

func (b *block) stiffenSlider(s *slider) {
	const rigid = 1e3 // the stiffness across what holds a vertex, over its own
	m := &b.yield[s.vertex]
	k := rigid * m.trace()
	if s.released {
		_, foot := b.o.Model.Foot(s.Anchor, b.x.At(s.vertex))
		_, k = b.away(s, nearest.Distance(b.x.At(s.vertex), foot))
	}
	if s.loose {
		_, along := s.retreat(nearest.Distance(b.x.At(s.vertex), b.o.Model.Corners[s.Of]), b.weight(s.slack))
		m.add(0, along, s.axis)
	}
	if s.periodic {
		m.add(b.periodStiffness(s), 0, s.axis)
	}
	if s.Kind == geometry.OnFace {
		if _, _, astray := b.o.Model.FootOnFace(s.At, b.x.At(s.vertex)); astray != (r3.Vec{}) {
			m.add(0, b.strayStiffness(s), nearest.Unit(astray))
		}
		m.add(0, k, s.axis)
	} else {
		m.add(k, -k, s.axis)
	}
}

// along returns the part of a vector in which a held slider can move.
func (s *slider) along(a r3.Vec) r3.Vec {
	on := r3.Scale(r3.Dot(a, s.axis), s.axis)
	if s.Kind == geometry.OnFace {
		return r3.Sub(a, on)
	}
	return on
}

// Release lets the marked vertices leave the model, if nothing stricter than most holds them.
func (o *Optimizer) Release(marks []bool, most geometry.Kind) {
	for v, marked := range marks {
		if kind := o.Anchors[v].Kind; marked && kind != geometry.Inside && kind <= most && o.States[v] != topology.Frozen {
			o.States[v], o.slack[v] = topology.Released, min(o.slack[v]+1, mostSlack)
		}
	}
}

// offModel returns the energy of a released vertex, and where it would be if it were held.
func (o *Optimizer) offModel(v int32) (energy float64, at int32, foot r3.Vec) {
	s := o.slider(v, v)
	at, foot = o.Model.Foot(s.Anchor, o.X.At(v))
	energy, _ = s.away(nearest.Distance(o.X.At(v), foot), o.Tolerance)
	return energy, at, foot
}

// Reproject puts released vertices back on the model wherever that costs their cells little.
func (o *Optimizer) Reproject() {
	// A vertex exactly on the model is worth more than one near it: so many times its energy, and so much more.
	const worth, bonus = 3, 50
	around := func(v int32) (sum float64) {
		for _, c := range o.Stars.Of(v) {
			o.rate(c)
			sum += o.shape[c]
		}
		return sum
	}
	for moved := true; moved; {
		moved = false
		for v := range o.X.Len() {
			if o.States[v] != topology.Released {
				continue
			}
			before, was := o.X.At(v), 0.0
			for _, c := range o.Stars.Of(v) {
				was += o.shape[c]
			}
			energy, at, foot := o.offModel(v)
			if o.Anchors[v].Kind >= geometry.OnCurve {
				energy += o.lostAt(v) * offCurve / worth
			}
			if o.X.Set(v, foot); was < invertedCost && around(v) < min(was+worth*energy+bonus, invertedCost) {
				o.States[v], o.slack[v], o.Anchors[v].At, moved = topology.Held, 0, at, true
			} else {
				o.X.Set(v, before)
				around(v)
			}
		}
	}
}
