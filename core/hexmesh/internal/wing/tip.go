package wing

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// tip is the quads inside a section, which close a flat tip and run on from it to the box. Two rows of them lie along
// the middle line. A kite fills the trailing edge, and the rows turn round a diamond in the nose.
type tip struct {
	upper, lower []int32  // the wall's nodes, from the trailing edge to the nose
	middle       []int32  // for each pair of those, but the first and the last two
	diamond      [3]int32 // its upper, front and lower node
}

func (g *plane) addTip() {
	t, n := &g.tip, len(g.wall)/2
	for i := range n + 1 {
		t.upper, t.lower = append(t.upper, g.columns[len(g.wake)-1+i][0]), append(t.lower, g.columns[len(g.columns)-len(g.wake)-i][0])
	}
	t.middle, t.diamond = g.newNodes(n-2), [3]int32(g.newNodes(3))
	g.quads = append(g.quads, [4]int32{t.upper[0], t.upper[1], t.middle[0], t.lower[1]}, [4]int32{t.middle[n-3], t.diamond[0], t.diamond[1], t.diamond[2]})
	above, below := slices.Concat(t.middle, t.diamond[:2]), slices.Concat(t.middle, []int32{t.diamond[2], t.diamond[1]})
	for i := 1; i < n; i++ {
		g.quads = append(g.quads, [4]int32{t.upper[i], t.upper[i+1], above[i], above[i-1]}, [4]int32{below[i-1], below[i], t.lower[i+1], t.lower[i]})
	}
}

func (g *plane) placeTip(x []r2.Vec) {
	// The kite's blunt corner is this share of its half width forward. Further on, its centre would be far to the
	// side of those of the layers beside it.
	const kite = 0.5
	t, n := &g.tip, len(g.wall)/2
	for i, v := range slices.Backward(t.middle) {
		upper, lower := x[t.upper[i+1]], x[t.lower[i+1]]
		half := r2.Scale(0.5, r2.Sub(upper, lower))
		forward := r2.Vec{X: -half.Y, Y: half.X}
		// Each rung halves the angle between the wall's normal and the straight way across.
		a, b := r2.Sub(x[t.upper[i+2]], x[t.upper[i]]), r2.Sub(x[t.lower[i+2]], x[t.lower[i]])
		shift := math.Tan(math.Atan2(r2.Cross(a, b), r2.Dot(a, b)) / 4)
		if i == 0 {
			shift = kite
		}
		x[v] = r2.Add(lerp(upper, lower, 0.5), r2.Scale(shift, forward))
		// A corner of a coarse outline must not bring two rungs together.
		if i+1 < len(t.middle) {
			const closest = 0.5 // of their distance on the wall
			way := r2.Unit(forward)
			room := r2.Dot(r2.Sub(x[t.middle[i+1]], x[v]), way) - closest*distance(upper, x[t.upper[i+2]])
			x[v] = r2.Add(x[v], r2.Scale(min(room, 0), way))
		}
	}
	nose, back := x[t.upper[n]], x[t.middle[n-3]]
	middle := lerp(nose, back, 0.5)
	x[t.diamond[0]], x[t.diamond[1]], x[t.diamond[2]] = lerp(middle, x[t.upper[n-1]], 0.2), lerp(nose, back, 0.25), lerp(middle, x[t.lower[n-1]], 0.2)
	const loose = 4 // nodes of the middle line that make room for the diamond
	relax(x, g.quads[g.open:], slices.Concat(t.diamond[:], t.middle[max(n-2-loose, 1):]), distance(nose, back))
}

// relax moves some nodes by a compass search, to bring the corners of their quads nearer to right angles.
func relax(x []r2.Vec, quads [][4]int32, nodes []int32, size float64) {
	const rounds, shrink = 40, 0.9
	quads = slices.DeleteFunc(slices.Clone(quads), func(q [4]int32) bool {
		return !slices.ContainsFunc(q[:], func(v int32) bool { return slices.Contains(nodes, v) })
	})
	cost := func() (sum float64) {
		for _, q := range quads {
			for k, v := range q {
				sum += math.Pow(turn(x[q[(k+3)%4]], x[v], x[q[(k+1)%4]])-math.Pi/2, 4)
			}
		}
		return sum
	}
	least, step := cost(), size/20
	for range rounds {
		for _, v := range nodes {
			for _, way := range []r2.Vec{{X: step}, {X: -step}, {Y: step}, {Y: -step}} {
				from := x[v]
				x[v] = r2.Add(from, way)
				if own := cost(); own < least {
					least = own
				} else {
					x[v] = from
				}
			}
		}
		step *= shrink
	}
}
