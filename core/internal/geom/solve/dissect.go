package solve

import "slices"

// dissection orders a graph by nested dissection, with levels of a breadth-first search as separators.
type dissection struct {
	next  [][]int32
	place []int32 // -1 until placed
	free  int32   // places are given out from the last to the first
	level []int32
	stamp []int32
	epoch int32
}

// dissect returns each unknown's position in an order of elimination with little fill.
func dissect(n, hubs int, links []Link) []int32 {
	d := dissection{
		next: make([][]int32, hubs), place: make([]int32, n), free: int32(hubs),
		level: make([]int32, hubs), stamp: make([]int32, hubs),
	}
	for _, k := range links {
		if min(k.A, k.B) >= 0 && int(max(k.A, k.B)) < hubs {
			d.next[k.A], d.next[k.B] = append(d.next[k.A], k.B), append(d.next[k.B], k.A)
		}
	}
	for v := range d.place {
		if d.place[v] = int32(v); v < hubs {
			d.place[v] = -1
		}
	}
	var queue []int32
	for v := range int32(hubs) {
		for d.place[v] < 0 {
			queue = d.search(v, queue)
			queue = d.search(queue[len(queue)-1], queue)
			d.cut(queue)
		}
	}
	return d.place
}

// search lists the unplaced component of from, by rising level.
func (d *dissection) search(from int32, queue []int32) []int32 {
	d.epoch++
	d.stamp[from], d.level[from] = d.epoch, 0
	queue = append(queue[:0], from)
	for i := 0; i < len(queue); i++ {
		for _, w := range d.next[queue[i]] {
			if d.place[w] < 0 && d.stamp[w] != d.epoch {
				d.stamp[w], d.level[w] = d.epoch, d.level[queue[i]]+1
				queue = append(queue, w)
			}
		}
	}
	return queue
}

// cut places the level that best separates a component, or all of a small one.
func (d *dissection) cut(component []int32) {
	const small = 8
	separator := component
	if n := len(component); n > small {
		best := -1.0
		for lo, hi := 0, 0; lo < n; lo = hi {
			for hi < n && d.level[component[hi]] == d.level[component[lo]] {
				hi++
			}
			if score := float64(lo) * float64(n-hi) / float64(hi-lo); score > best {
				best, separator = score, component[lo:hi]
			}
		}
	}
	for _, v := range slices.Backward(separator) {
		d.free--
		d.place[v] = d.free
	}
}
