package cdt

// leaving returns the corner at node a whose triangle the segment towards node b enters, or runs along the
// first edge of. The node must not be the frame's.
func (t *Triangulation) leaving(a, b int) int {
	from, to := t.Nodes[a].Point, t.Nodes[b].Point
	c := t.Nodes[a].corner
	for turn(from, t.at(next(c)), to) < 0 || turn(from, t.at(previous(c)), to) >= 0 {
		c = t.twin[previous(c)]
	}
	return c
}

// AddWall makes the segment between two distinct nodes an edge that stays (Sloan 1993, A fast algorithm for
// generating constrained Delaunay triangulations). If a wall or a node is in the way it changes nothing, and
// returns that wall's ends, or that node twice.
func (t *Triangulation) AddWall(a, b int) (obstacle [2]int, ok bool) {
	from, to := t.Nodes[a].Point, t.Nodes[b].Point
	var crossed [][2]int
	c := t.leaving(a, b)
	for n := t.node[next(c)]; n != b; {
		if turn(from, to, t.Nodes[n].Point) == 0 {
			return [2]int{n, n}, false
		}
		if len(crossed) == 0 || turn(from, to, t.Nodes[n].Point) > 0 {
			c = next(c)
		} else {
			c = previous(c)
		}
		ends := [2]int{t.node[c], t.node[next(c)]}
		if t.IsWall(c) {
			return ends, false
		}
		crossed, c = append(crossed, ends), t.twin[c]
		n = t.node[previous(c)]
	}
	for len(crossed) > 0 {
		ends := crossed[0]
		crossed = crossed[1:]
		if c = t.leaving(max(ends[0], ends[1]), min(ends[0], ends[1])); !t.CanFlip(c) {
			crossed = append(crossed, ends)
			continue
		}
		q := t.Quad(c)
		t.Flip(c)
		if left, right := turn(from, to, t.Nodes[q[2]].Point), turn(from, to, t.Nodes[q[3]].Point); min(left, right) < 0 && max(left, right) > 0 {
			crossed = append(crossed, [2]int{q[2], q[3]})
		}
	}
	c = t.leaving(a, b)
	t.link(c, outer{t.twin[c], t.walls[c] + 1})
	return obstacle, true
}

// Enclose marks as inside the triangles that an odd number of walls part from the frame. The walls must form closed rings.
func (t *Triangulation) Enclose() {
	seen, todo := make([]bool, t.Len()), []int{t.Nodes[0].corner / 3}
	seen[todo[0]] = true
	for len(todo) > 0 {
		i := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		for c := 3 * i; c < 3*i+3; c++ {
			if o := t.twin[c]; o >= 0 && !seen[o/3] {
				seen[o/3], t.inside[o/3] = true, t.inside[i] != (t.walls[c]%2 == 1)
				todo = append(todo, o/3)
			}
		}
	}
}
