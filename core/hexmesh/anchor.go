package hexmesh

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/nearest"
	"loopcube/core/mesh"
)

// hold is what a boundary vertex may slide on.
type hold uint8

const (
	onSurface hold = iota
	onCrease
	onTip
)

// anchor is a spring from a boundary vertex to the nearest point of what holds it.
type anchor struct {
	hold      hold
	onEdge    bool    // the vertex lies on an edge of the polycube
	line      int32   // the crease or the tip
	at        int32   // the triangle, or the segment of the crease
	trial     int32   // at, for the point last evaluated
	grip      float64 // 1, or less where the vertex had to be let go
	stiffness float64 // in the present minimization
	axis      r3.Vec  // the normal of the triangle, or the direction of the segment
}

// foot returns the point that an anchor pulls p to, and its triangle or segment.
func (d *model) foot(a *anchor, p r3.Vec) (int32, r3.Vec) {
	switch a.hold {
	case onSurface:
		hit := d.surface.Walk(d.mesh, mesh.Face(a.at), p)
		return int32(hit.Face), hit.Point
	case onCrease:
		return d.creases[a.line].walk(a.at, p)
	default:
		return 0, d.tips[a.line]
	}
}

// settle moves an anchor to the place last evaluated.
func (d *model) settle(a *anchor) {
	switch a.at = a.trial; a.hold {
	case onSurface:
		a.axis = d.normals[a.at]
	case onCrease:
		a.axis = unit(r3.Sub(d.creases[a.line][a.at+1], d.creases[a.line][a.at]))
	case onTip:
	}
}

func (d *model) surfaceAnchor(p r3.Vec) anchor {
	return anchor{at: int32(d.tree.Closest(p).Face), grip: 1}
}

// binder chooses the boundary vertices that follow the model's creases and tips.
type binder struct {
	*block
	model   *model
	tree    *nearest.Tree
	labels  []uint8 // per vertex, the set of the axes of the labels around it
	anchors []anchor
}

// bind anchors the first outer vertices of a block, which are its boundary.
func bind(b *block, d *model, outer int32) []anchor {
	n := binder{
		block: b, model: d, labels: make([]uint8, outer), anchors: make([]anchor, outer),
		tree: nearest.NewTree(nearest.Surface{Points: b.x, Triangles: triangles(b.quads)}, nil),
	}
	for i, q := range b.quads {
		for _, v := range q {
			n.labels[v] |= 1 << b.labels[i].Axis()
		}
	}
	n.bindTips()
	n.bindCreases()
	n.cutCorners()
	for v := range outer {
		if n.anchors[v].hold == onSurface {
			n.anchors[v] = d.surfaceAnchor(b.x.At(v))
		}
		n.anchors[v].onEdge = bits.OnesCount8(n.labels[v]) > 1
	}
	return n.anchors
}

// claim is a vertex that could take an anchor; the lowest cost wins it.
type claim struct {
	vertex int32
	cost   float64
	anchor anchor
}

// nearest returns the vertex that should stand for p, with a liking for the polycube's edges and corners.
func (n *binder) nearest(p r3.Vec, edge, corner float64) claim {
	best := claim{cost: math.Inf(1)}
	for _, v := range n.quads[n.tree.Closest(p).Face/2] {
		cost := distance(p, n.x.At(v))
		switch bits.OnesCount8(n.labels[v]) {
		case 3:
			cost -= corner
		case 2:
			cost -= edge
		}
		if cost < best.cost {
			best = claim{vertex: v, cost: cost}
		}
	}
	return best
}

func (n *binder) grant(claims []claim) {
	slices.SortStableFunc(claims, func(a, b claim) int { return cmp.Compare(a.cost, b.cost) })
	for _, c := range claims {
		if n.anchors[c.vertex].hold == onSurface {
			n.anchors[c.vertex] = c.anchor
		}
	}
}

func (n *binder) bindTips() {
	var claims []claim
	for i, p := range n.model.tips {
		c := n.nearest(p, 0.6, 1.2)
		c.anchor = anchor{hold: onTip, line: int32(i), grip: 1}
		claims = append(claims, c)
	}
	n.grant(claims)
}

func (n *binder) bindCreases() {
	const spacing = 0.15
	var claims []claim
	for i, line := range n.model.creases {
		for k := range len(line) - 1 {
			steps := math.Ceil(distance(line[k], line[k+1]) / spacing)
			for step := 0.5; step < steps; step++ {
				c := n.nearest(lerp(line[k], line[k+1], step/steps), 0.6, 0.6)
				c.anchor = anchor{hold: onCrease, line: int32(i), at: int32(k), grip: 1}
				claims = append(claims, c)
			}
		}
	}
	n.grant(claims)
}

// cutCorners frees the vertex between two sides of a quad that lie along one crease, where the quad would
// have a straight angle. The crease then runs over the quad's diagonal.
func (n *binder) cutCorners() {
	const straight = 0.9 // the cosine of 26°
	for _, q := range n.quads {
		for k, v := range q {
			var feet [3]r3.Vec
			held := 0
			for i, w := range [3]int32{q[(k+3)%4], v, q[(k+1)%4]} {
				if n.anchors[w].hold != onSurface {
					_, feet[i] = n.model.foot(&n.anchors[w], n.x.At(w))
					held++
				}
			}
			if held == 3 && n.anchors[v].hold == onCrease &&
				r3.Dot(unit(r3.Sub(feet[1], feet[0])), unit(r3.Sub(feet[2], feet[1]))) > straight {
				n.anchors[v] = anchor{}
			}
		}
	}
}
