package chain

import (
	"slices"

	"loopcube/core/internal/base/sets"
	"loopcube/core/internal/geom/quads"
)

// divide finds the region of each face and quad. Chains that passed something on the wrong side leave two
// faces in one piece of the grid; they are lifted until the pieces agree with the model.
func (e *embedder) divide(r *Result, faces int) {
	for {
		regions, pieces := sets.New(faces), sets.New(len(e.Quads))
		for c, t := range e.tracks {
			if !e.laid(int32(c)) {
				regions.Join(t.Left, t.Right)
			}
		}
		for s := range e.Sides() {
			if !e.taken[s] {
				pieces.Join(s.Quad(), e.Twin(s).Quad())
			}
		}
		regions.Number()
		regionOf := e.elect(regions, pieces, pieces.Number())
		if e.liftDissenters(r, func(s quads.Side, face int32) bool { return regionOf[pieces[s.Quad()]] != regions[face] }) {
			continue
		}
		r.RegionOfFace = regions
		for q, piece := range pieces {
			if regionOf[piece] == None {
				regionOf[piece] = regions[e.Face[q]]
			}
			r.RegionOfQuad = append(r.RegionOfQuad, regionOf[piece])
		}
		return
	}
}

// banks calls f for the sides of a chain, seen from its left and from its right, with the face that each
// should have. It leaves out an end on which another chain may stop.
func (e *embedder) banks(c int32, f func(s quads.Side, face int32)) {
	if !e.laid(c) {
		return
	}
	sides := e.routes[c].Sides
	if len(e.guests(c)) > 0 {
		sides = sides[1:max(len(sides)-1, 1)]
	}
	for _, s := range sides {
		f(s, e.tracks[c].Left)
		f(e.Twin(s), e.tracks[c].Right)
	}
}

// elect returns for each piece the region that most of its border asks for, or None.
func (e *embedder) elect(regions, pieces []int32, count int) []int32 {
	votes, most, winner := map[[2]int32]int{}, make([]int, count), slices.Repeat([]int32{None}, count)
	for c := range e.routes {
		e.banks(int32(c), func(s quads.Side, face int32) {
			piece := pieces[s.Quad()]
			ballot := [2]int32{piece, regions[face]}
			if votes[ballot]++; votes[ballot] > most[piece] {
				most[piece], winner[piece] = votes[ballot], regions[face]
			}
		})
	}
	return winner
}

// liftDissenters lifts the shortest chain that has a wrong region beside it, and reports whether there was one.
func (e *embedder) liftDissenters(r *Result, wrong func(s quads.Side, face int32) bool) bool {
	shortest := int32(None)
	for c := range int32(len(e.routes)) {
		e.banks(c, func(s quads.Side, face int32) {
			if wrong(s, face) && (shortest == None || len(e.routes[c].Sides) < len(e.routes[shortest].Sides)) {
				shortest = c
			}
		})
	}
	if shortest == None {
		return false
	}
	sides := e.lift(shortest).Sides
	r.Crowds = append(r.Crowds, e.crowd(sides[0], true), e.crowd(sides[len(sides)-1], true))
	return true
}
