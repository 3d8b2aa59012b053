package layout

import (
	"math"
	"slices"
)

// order says that plane high lies above plane low.
type order struct{ low, high int32 }

func (l *Layout) order(e Edge) order { return order{l.Nodes[e.From][e.Axis], l.Nodes[e.To][e.Axis]} }

// edgeOrders returns the orders that give every edge a length.
func (l *Layout) edgeOrders() []order {
	var orders []order
	seen := map[order]bool{}
	for _, e := range l.Edges {
		if o := l.order(e); !seen[o] {
			seen[o] = true
			orders = append(orders, o)
		}
	}
	return orders
}

// Round returns integer coordinates near the wanted ones, from 0 on each axis, at which every edge is at
// least one unit long. Distant parts of the polycube may overlap.
func (l *Layout) Round(want []float64) []int32 { return l.round(want, l.edgeOrders()) }

func (l *Layout) round(want []float64, orders []order) []int32 {
	const shifts = 8
	x := spread(want, orders, func(order) float64 { return 1 }, 1e-3)
	best, level := make([]int32, len(x)), make([]int32, len(x))
	least := [3]float64{math.Inf(1), math.Inf(1), math.Inf(1)}
	for shift := range shifts {
		for p := range x {
			level[p] = int32(math.Floor(x[p] + (float64(shift)+0.37)/shifts))
		}
		raise(level, orders)
		var misfit [3]float64
		for _, o := range orders {
			length := max(want[o.high]-want[o.low], 1)
			off := float64(level[o.high]-level[o.low]) - length
			misfit[l.Axes[o.low]] += off * off / length
		}
		for p, a := range l.Axes {
			if misfit[a] < least[a] {
				best[p] = level[p]
			}
		}
		for a := range least {
			least[a] = min(least[a], misfit[a])
		}
	}
	low := [3]int32{math.MaxInt32, math.MaxInt32, math.MaxInt32}
	for p, a := range l.Axes {
		low[a] = min(low[a], best[p])
	}
	for p, a := range l.Axes {
		best[p] -= low[a]
	}
	return best
}

// spread returns coordinates at which each order has its gap. Hildreth's method brings them within about
// precision of the nearest such, and a last lift makes sure.
func spread(want []float64, orders []order, gap func(order) float64, precision float64) []float64 {
	x, push, gaps := slices.Clone(want), make([]float64, len(orders)), make([]float64, len(orders))
	for i, o := range orders {
		gaps[i] = gap(o)
	}
	for sweep, moved := 0, math.Inf(1); sweep < 500 && moved > precision; sweep++ {
		moved = 0
		for i, o := range orders {
			step := max((gaps[i]-x[o.high]+x[o.low])/2, -push[i])
			push[i] += step
			x[o.high] += step
			x[o.low] -= step
			moved = max(moved, math.Abs(step))
		}
	}
	for pass, moved := 0, true; moved && pass < len(x); pass++ {
		moved = false
		for i, o := range orders {
			if x[o.high] < x[o.low]+gaps[i]/2 {
				x[o.high], moved = x[o.low]+gaps[i], true
			}
		}
	}
	return x
}

// raise lifts planes until the orders hold. They have no cycle, so a pass per plane is enough.
func raise(level []int32, orders []order) {
	for pass, moved := 0, true; moved && pass < len(level); pass++ {
		moved = false
		for _, o := range orders {
			if level[o.high] <= level[o.low] {
				level[o.high], moved = level[o.low]+1, true
			}
		}
	}
}
