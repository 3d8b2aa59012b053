package primal

import (
	"math"

	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// tally is what some borders add to the measures of a sketch.
type tally struct {
	fidelity, detour, loss float64
	known                  bool
}

// worth is what routes between the same corners are compared by.
func (t tally) worth() float64 { return t.fidelity - t.loss - tension*t.detour }

// measure returns the measures of the chains as they run now.
func (net *network) measure() tally {
	area := net.surface.area
	sum := tally{loss: net.surface.baseLoss / area, known: true}
	for i := range net.chains {
		c := &net.chains[i]
		if !c.tally.known {
			c.tally = net.measureChain(c)
		}
		sum.fidelity, sum.detour, sum.loss = sum.fidelity+c.tally.fidelity, sum.detour+c.tally.detour, sum.loss+c.tally.loss
	}
	return sum
}

func (net *network) measureChain(c *chain) tally {
	var gain, detour, loss, bridges, turnedBefore, followsBefore float64
	for n, v := range c.vertices[1:] {
		p, q := &net.Points[c.vertices[n]], &net.Points[v]
		length := distance(p, q)
		h := net.Between(c.vertices[n], v)
		follows, turned := net.follows(c, h)
		gain, detour = gain+c.gain(p, q), detour+length-(q[c.axis]-p[c.axis])
		loss, bridges = loss+net.edgeLoss(c, h, length, follows, turned), bridges+max(turned-turnedBefore, 0)
		if n > 0 {
			bridges += hopShare * math.Abs(follows-followsBefore)
		}
		turnedBefore, followsBefore = turned, follows
	}
	area := net.surface.area
	return tally{gain / area, detour / math.Sqrt(area), loss/area + bridges*net.surface.prices.Bridge, true}
}

// sketch returns the true corners and borders as they are now.
func (net *network) sketch() *Sketch {
	k := &Sketch{Crowded: net.hasGates, Splits: len(net.splits), Borders: make([]Border, 0, len(net.chains))}
	t := net.measure()
	k.Fidelity, k.Detour, k.Loss = t.fidelity, t.detour, t.loss
	added := func(v mesh.Vertex) bool { return int(v) >= len(net.surface.mesh.Points) }
	for r, v := range net.corner {
		if trueCorner(net.s, loops.RegionID(r)) {
			if added(v) {
				v = -1
			}
			k.Corners = append(k.Corners, SketchCorner{v, labelsAround(net.s, loops.RegionID(r))})
		}
	}
	total := 0
	for _, c := range net.chains {
		total += len(c.vertices)
	}
	store := make([]mesh.Vertex, 0, total)
	for i := range net.chains {
		c := &net.chains[i]
		if c.left == c.right {
			continue
		}
		first := len(store)
		for _, v := range c.vertices {
			if !added(v) {
				store = append(store, v)
			}
		}
		border := Border{c.left, c.right, store[first:len(store):len(store)], tally{}}
		if len(border.Vertices) == len(c.vertices) {
			border.tally = c.tally
		}
		k.Borders = append(k.Borders, border)
	}
	return k
}
