package primal

import (
	"fmt"
	"math/bits"

	"loopcube/core/mesh"
)

// sides requires that each patch is a rectangle that faces its label, and that each path is a side
// of its left and of its right patch and of no other.
func (v *validator) sides() error {
	s := v.s
	for i, patch := range s.Patches {
		var along [4]mesh.Vec
		for k, index := range patch.Paths {
			p, from, to := s.Paths[index], patch.Corners[k], patch.Corners[(k+1)%4]
			forward := p.From == from && p.To == to && int(p.Left) == i
			backward := p.From == to && p.To == from && int(p.Right) == i
			if !forward && !backward || p.Left == p.Right {
				return fmt.Errorf("path %d is not side %d of patch %d", index, k, i)
			}
			if from == to || from == patch.Corners[(k+2)%4] {
				return fmt.Errorf("patch %d repeats corner %d", i, from)
			}
			along[k] = mesh.LabelOf(p.Axis, backward).Vec()
		}
		for k := range along {
			if along[k].Cross(along[(k+1)%4]) != patch.Label.Vec() {
				return fmt.Errorf("patch %d is no rectangle that faces %v", i, patch.Label)
			}
		}
	}
	// No side of a path was claimed twice, so all are claimed if the counts agree.
	if len(s.Paths) != 2*len(s.Patches) {
		return fmt.Errorf("%d patches need %d paths, not %d", len(s.Patches), 2*len(s.Patches), len(s.Paths))
	}
	return nil
}

// directions requires that at least three paths leave each corner, all in different directions.
func (v *validator) directions() error {
	leaving := make([]uint8, len(v.s.Corners))
	for _, p := range v.s.Paths {
		for end, corner := range [2]int32{p.From, p.To} {
			direction := uint8(1) << mesh.LabelOf(p.Axis, end == 1)
			if leaving[corner]&direction != 0 {
				return fmt.Errorf("two polycube edges overlap at corner %d", corner)
			}
			leaving[corner] |= direction
		}
	}
	for corner, set := range leaving {
		if bits.OnesCount8(set) < 3 {
			return fmt.Errorf("fewer than three paths meet at corner %d", corner)
		}
	}
	return nil
}

// zones requires that each zone can be given a coordinate so that every path rises along its own
// axis and keeps the other two.
func (v *validator) zones() error {
	for a := mesh.X; a <= mesh.Z; a++ {
		used, count := make([]bool, len(v.s.Corners)), 0
		for _, c := range v.s.Corners {
			used[c.Zone[a]], count = true, max(count, int(c.Zone[a])+1)
		}
		above := make([][]int32, count)
		for zone := range above {
			if !used[zone] {
				return fmt.Errorf("%v-zone %d has no corner", a, zone)
			}
		}
		for i, p := range v.s.Paths {
			from, to := v.s.Corners[p.From].Zone[a], v.s.Corners[p.To].Zone[a]
			if p.Axis == a {
				above[from] = append(above[from], to)
			} else if from != to {
				return fmt.Errorf("path %d runs along %v but changes its %v-zone", i, p.Axis, a)
			}
		}
		if v.cyclic(above) {
			return fmt.Errorf("the %v-zones rise in a cycle", a)
		}
	}
	return nil
}

func (*validator) cyclic(above [][]int32) bool {
	below := make([]int, len(above))
	for _, zones := range above {
		for _, z := range zones {
			below[z]++
		}
	}
	var order []int32
	for z, n := range below {
		if n == 0 {
			order = append(order, int32(z))
		}
	}
	for i := 0; i < len(order); i++ {
		for _, z := range above[order[i]] {
			if below[z]--; below[z] == 0 {
				order = append(order, z)
			}
		}
	}
	return len(order) < len(above)
}
