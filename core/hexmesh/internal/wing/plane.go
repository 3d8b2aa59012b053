package wing

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r2"
)

// plane is the quads across the span, which are the same at every station.
type plane struct {
	*spacing
	// columns has the nodes of the C, each from the wall or the wake outward. They run from the outlet above the
	// wake, round the nose, to the outlet below.
	columns [][]int32
	corners [2]int       // the columns that end in the rectangle's upper and lower corner
	blocks  [5][][]int32 // outside the rectangle, from above it to below it, by column and then outward
	tip     tip
	quads   [][4]int32 // counter-clockwise; those of the tip come last
	open    int        // the number of those outside the wing
	nodes   int32
}

func (g *plane) newNodes(n int) (nodes []int32) {
	for range n {
		nodes, g.nodes = append(nodes, g.nodes), g.nodes+1
	}
	return nodes
}

func newPlane(p *spacing) *plane {
	g := &plane{spacing: p}
	count := len(p.wall) + 2*(len(p.wake)-1)
	for i := range count {
		if opposite := count - 1 - i; opposite < len(p.wake) {
			g.columns = append(g.columns, slices.Concat(g.columns[opposite][:1], g.newNodes(len(p.levels)-1)))
		} else {
			g.columns = append(g.columns, g.newNodes(len(p.levels)))
		}
	}
	g.addBlock(g.columns)
	c := g.newCurve(g.keys[0])
	for k, corner := range c.rectangle.corners() {
		g.corners[k], _ = slices.BinarySearch(c.hits(), corner)
	}
	g.corners[0] = min(max(g.corners[0], len(p.wake)), count/2-1)
	g.corners[1] = min(max(g.corners[1]-1, count/2+1), count-1-len(p.wake))
	for k, ends := range [3][2]int{{0, g.corners[0]}, g.corners, {g.corners[1], count - 1}} {
		for _, column := range g.columns[ends[0] : ends[1]+1] {
			g.blocks[2*k] = append(g.blocks[2*k], slices.Concat(column[len(column)-1:], g.newNodes(len(p.outer[2-k])-1)))
		}
	}
	for _, k := range []int{1, 3} {
		before, after := g.blocks[k-1][len(g.blocks[k-1])-1], g.blocks[k+1][0]
		g.blocks[k] = [][]int32{before}
		for _, foot := range after[1:] {
			g.blocks[k] = append(g.blocks[k], append([]int32{foot}, g.newNodes(len(before)-1)...))
		}
	}
	for _, b := range g.blocks {
		g.addBlock(b)
	}
	g.open = len(g.quads)
	g.addTip()
	return g
}

func (g *plane) addBlock(columns [][]int32) {
	for i, next := range columns[1:] {
		for j, own := 1, columns[i]; j < len(own); j++ {
			g.quads = append(g.quads, [4]int32{own[j-1], own[j], next[j], next[j-1]})
		}
	}
}

// rectangle is the outside of the C. Places on it are measured from the outlet, counter-clockwise.
type rectangle r2.Box

func (r rectangle) corners() [2]float64 {
	return [2]float64{r.Max.X - r.Min.X, r.Max.X - r.Min.X + r.Max.Y - r.Min.Y}
}

func (r rectangle) at(place float64) r2.Vec {
	c := r.corners()
	return r2.Vec{X: r.Min.X + max(c[0]-place, place-c[1], 0), Y: r.Max.Y - min(max(place, c[0]), c[1]) + c[0]}
}

// hit returns the place at which a ray leaves.
func (r rectangle) hit(from, way r2.Vec) float64 {
	c, side := r.corners(), r.Max.Y
	if way.Y < 0 {
		side = r.Min.Y
	}
	x := from.X + way.X*(side-from.Y)/way.Y
	switch {
	case !(x > r.Min.X):
		return c[0] + r.Max.Y - from.Y - way.Y*(r.Min.X-from.X)/way.X
	case way.Y < 0:
		return c[1] + x - r.Min.X
	}
	return r.Max.X - x
}

// curve is the inside of the C at one station: the wake, the wall, and the wake again.
type curve struct {
	points    []r2.Vec
	along     []float64
	convex    []float64 // per point, the angle of its normal if the curve were nowhere hollow
	hollow    []float64 // what that leaves out
	rectangle rectangle
	reach     float64
}

func (g *plane) newCurve(s station) *curve {
	const straightening = 0.3 // of the chord: the wake leaves between the two sides, and turns downstream over this length
	tail, nose := s.nodes[0], s.nodes[len(s.nodes)/2]
	way := r2.Add(r2.Unit(r2.Sub(tail, s.nodes[1])), r2.Unit(r2.Sub(tail, s.nodes[len(s.nodes)-2])))
	chord, length := distance(tail, nose), g.wake[len(g.wake)-1]
	bend := min(straightening*chord, g.reach)
	var wake []r2.Vec
	for _, d := range g.wake[1:] {
		d *= (1-d/length)*chord/g.widest.chord + d/length*(g.hi.X-tail.X)/length
		wake = append(wake, r2.Vec{X: tail.X + d, Y: tail.Y + way.Y/way.X*bend*(1-math.Exp(-d/bend))})
	}
	c := &curve{points: slices.Concat(wake, s.nodes, wake), reach: g.reach, rectangle: rectangle{Min: tail, Max: r2.Vec{X: g.hi.X, Y: tail.Y}}}
	slices.Reverse(c.points[:len(wake)])
	n := len(c.points)
	c.along, c.convex, c.hollow = make([]float64, n), make([]float64, n), make([]float64, n)
	first := r2.Sub(c.points[0], c.points[1])
	c.convex[0] = math.Pi/2 + math.Atan2(first.Y, first.X)
	for i, before := 1, 0.0; i < n; i++ {
		p, r, own := c.points[i], &c.rectangle, 0.0
		if i < n-1 {
			own = turn(c.points[i-1], p, c.points[i+1])
		}
		c.along[i] = c.along[i-1] + distance(c.points[i-1], p)
		c.convex[i], c.hollow[i] = c.convex[i-1]+(max(before, 0)+max(own, 0))/2, c.hollow[i-1]+(min(before, 0)+min(own, 0))/2
		r.Min, r.Max.Y, before = r2.Vec{X: min(r.Min.X, p.X-g.reach), Y: min(r.Min.Y, p.Y-g.reach)}, max(r.Max.Y, p.Y+g.reach), own
	}
	const facets = 2 // sweeps that even out the corners of the model's triangles
	smooth(c.convex, facets, math.Pi)
	return c
}

// smooth averages values with their neighbours, but for the first and last. Those that are further apart than a
// gap move less.
func smooth(values []float64, sweeps int, gap float64) {
	for range sweeps {
		for i, before := 1, values[0]; i < len(values)-1; i++ {
			rate := min(2*gap/math.Abs(values[i+1]-before), 1)
			values[i], before = values[i]+rate*rate*(before-2*values[i]+values[i+1])/4, values[i]
		}
	}
}

// normal returns the direction of a column at some height. Hollows are spread over about that length, or columns would meet.
func (c *curve) normal(i int, height float64) r2.Vec {
	const spread = 0.5
	angle := c.convex[i]
	for k := 1; k < len(c.points); k++ {
		if step := c.hollow[k] - c.hollow[k-1]; step < 0 {
			angle += step * (1 + math.Tanh((c.along[i]-(c.along[k-1]+c.along[k])/2)/(spread*height))) / 2
		}
	}
	sin, cos := math.Sincos(angle)
	return r2.Vec{X: cos, Y: sin}
}

// hits returns the places at which the normals meet the rectangle, in rising order.
func (c *curve) hits() []float64 {
	places := make([]float64, len(c.points))
	for i, p := range c.points {
		places[i] = c.rectangle.hit(p, c.normal(i, c.reach))
	}
	slices.Sort(places)
	return places
}

// tops returns where the columns end: about along their normals, but more evenly, and two of them in the corners.
func (c *curve) tops(corners [2]int) []r2.Vec {
	const sweeps, wide, narrowest = 24, 0.08, 0.001 // of the reach; the long cells of the wake keep their columns upright
	places, fixed := c.hits(), c.rectangle.corners()
	smooth(places, sweeps, wide*c.reach)
	tops := []r2.Vec{c.rectangle.at(0)}
	indices, bounds := [4]int{0, corners[0], corners[1], len(places) - 1}, [4]float64{0, fixed[0], fixed[1], fixed[0] + fixed[1]}
	for side := range 3 {
		steps := floats.SubTo(make([]float64, indices[side+1]-indices[side]), places[indices[side]+1:indices[side+1]+1], places[indices[side]:indices[side+1]])
		give := make([]float64, len(steps))
		for i := range steps {
			steps[i] = max(steps[i], narrowest*c.reach)
			give[i] = min(steps[i], wide*c.reach)
		}
		floats.AddScaled(steps, max((bounds[side+1]-bounds[side]-floats.Sum(steps))/floats.Sum(give), -0.5), give)
		floats.Scale((bounds[side+1]-bounds[side])/floats.Sum(steps), steps)
		for _, place := range floats.CumSum(steps, steps) {
			tops = append(tops, c.rectangle.at(bounds[side]+place))
		}
	}
	return tops
}

// place returns the nodes at a key station.
func (g *plane) place(key int) []r2.Vec {
	c, x := g.newCurve(g.keys[key]), make([]r2.Vec, g.nodes)
	wake := g.wakeLevels()
	for i, top := range c.tops(g.corners) {
		foot, column, levels := c.points[i], g.columns[i], g.levels
		behind := max(len(g.wake)-1-i, i-(len(g.columns)-len(g.wake)), 0)
		if behind > 0 {
			levels = wake[behind]
		}
		lift := g.lift(key, min(max(i-len(g.wake)+1, 0), len(g.wall)-1))
		x[column[0]] = foot
		for j := 1; j < len(column); j++ {
			t := levels[j] / g.reach
			x[column[j]] = r2.Add(foot, r2.Scale(t, lerp(r2.Scale(lift*g.reach, c.normal(i, levels[j])), r2.Sub(top, foot), t)))
		}
		for j := 0; behind == len(g.wake)-1 && j < len(column); j++ {
			x[column[j]].X = g.hi.X
		}
	}
	g.placeOuter(x)
	g.placeTip(x)
	return x
}

// lift returns how much further than its height a layer is from a node of the wall, within the plane of a swept wing's section.
func (g *plane) lift(key, node int) float64 {
	const most = 1.8 // a column that overshoots more would have to come back
	a, b, own := g.keys[max(key-1, 0)], g.keys[min(key+1, len(g.keys)-1)], g.keys[key].nodes
	tangent := r2.Unit(r2.Sub(own[min(node+1, len(own)-1)], own[max(node-1, 0)]))
	return min(math.Hypot(1, r2.Cross(r2.Sub(b.nodes[node], a.nodes[node]), tangent)/(b.at-a.at)), most)
}

// wakeLevels returns the levels of each column behind the trailing edge. The layers open out there, as fast as they can
// without shifting the centres of two thin cells against each other.
func (g *plane) wakeLevels() [][]float64 {
	const (
		mostOpening = 0.7 // of the way to equal heights, in ratios
		perReach    = 2.5 // the most that the logarithm of the first height rises over the length of the reach
		shift       = 3   // this, times the cells in a column, over their aspect, shifts the centres by a quarter of a height
	)
	n := float64(len(g.levels) - 1)
	all, opening, whole := [][]float64{g.levels}, 0.0, math.Log(g.reach/n/g.levels[1])
	for i := 1; i < len(g.wake); i++ {
		length := g.wake[i] - g.wake[i-1]
		opening = min(opening+min(perReach*length/g.reach, shift*n*all[i-1][1]/length)/max(whole, 1), mostOpening)
		levels := make([]float64, len(g.levels))
		for j := 1; j < len(levels); j++ {
			levels[j] = levels[j-1] + math.Pow(g.levels[j]-g.levels[j-1], 1-opening)
		}
		floats.Scale(g.reach/levels[len(levels)-1], levels)
		all = append(all, levels)
	}
	return all
}

// placeOuter fills the box round the rectangle with straight lines.
func (g *plane) placeOuter(x []r2.Vec) {
	for _, k := range []int{0, 2, 4, 1, 3} {
		side := [5]int{2, 2, 1, 1, 0}[k]
		for _, column := range g.blocks[k] {
			foot := x[column[0]]
			top := [3]r2.Vec{{X: foot.X, Y: g.lo.Y}, {X: g.lo.X, Y: foot.Y}, {X: foot.X, Y: g.hi.Y}}[side]
			for j, v := range column {
				x[v] = lerp(foot, top, g.outer[side][j])
			}
		}
	}
}
