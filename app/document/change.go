package document

import (
	"cmp"
	"fmt"
	"slices"

	"loopcube/core/mesh"
)

// Change tells which loops a search added and removed on the way to a state.
type Change struct {
	Added   []int        // indices of the state's loops
	Removed [][]mesh.Vec // closed lines, since the state before may have had another mesh
}

func (c Change) empty() bool { return len(c.Added)+len(c.Removed) == 0 }

// String is a sentence, or empty if nothing changed.
func (c Change) String() string {
	if c.empty() {
		return ""
	}
	return fmt.Sprintf("Loops added: %d. Removed: %d.", len(c.Added), len(c.Removed))
}

// sameLoop is how far, in diagonals of the model, the box around a loop may move before it counts as another.
const sameLoop = 0.25

// changeFrom pairs loops by the boxes around them, nearest first. Identity would not do: every result
// draws all its loops anew.
func (s *State) changeFrom(before *State) Change {
	type pair struct {
		old, now int
		apart    float64
	}
	lo, hi := mesh.Bounds(s.Model.Mesh.Points)
	was, is := before.Structure.Loops, s.Structure.Loops
	oldBoxes, boxes := before.loopBoxes(), s.loopBoxes()
	var pairs []pair
	for i, a := range oldBoxes {
		for k, b := range boxes {
			if apart := max(a[0].Dist(b[0]), a[1].Dist(b[1])); was[i].Axis == is[k].Axis && apart < sameLoop*lo.Dist(hi) {
				pairs = append(pairs, pair{i, k, apart})
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(a.apart, b.apart) })
	stayed, known := make([]bool, len(was)), make([]bool, len(is))
	for _, p := range pairs {
		if !stayed[p.old] && !known[p.now] {
			stayed[p.old], known[p.now] = true, true
		}
	}
	var c Change
	for k := range is {
		if !known[k] {
			c.Added = append(c.Added, k)
		}
	}
	for i, l := range was {
		if !stayed[i] {
			line := l.Points(before.Model.Mesh)
			c.Removed = append(c.Removed, append(line, line[0]))
		}
	}
	return c
}

func (s *State) loopBoxes() [][2]mesh.Vec {
	boxes := make([][2]mesh.Vec, len(s.Structure.Loops))
	for i, l := range s.Structure.Loops {
		boxes[i][0], boxes[i][1] = mesh.Bounds(l.Points(s.Model.Mesh))
	}
	return boxes
}
