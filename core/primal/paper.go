package primal

import (
	"math"

	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// This file is the primalization of the DualCube paper: all corners first, then each path by itself.

// PaperSketch measures a valid structure by the paper's primalization.
func (b *Builder) PaperSketch(s *loops.Structure) (*Sketch, error) {
	if !s.Valid() {
		return nil, errInvalid
	}
	// The flat paths come last and part no labels, so the measure is exact without them.
	if b.router.paper = true; !b.placeAllCorners(s, nil) || !b.drawPaths(false) {
		return nil, errNoRoute
	}
	return b.sketch(), nil
}

// placeAllCorners gives every region a corner from which each of its paths has a route.
func (b *Builder) placeAllCorners(s *loops.Structure, hints []mesh.Vertex) bool {
	b.begin(s)
	b.gates.openGates(true)
	for _, v := range hints {
		b.corner[b.region[v]] = v
	}
	if !b.placer.placeCorners(func(loops.RegionID) bool { return true }) {
		return false
	}
	b.gates.connectGates()
	return true
}

// drawPaths routes either the flat paths or those between two labels, shortest first.
func (b *Builder) drawPaths(flatOnes bool) bool {
	for g := range loops.SegmentID(len(b.s.Segments)) {
		if flat(b.s, g) == flatOnes {
			b.addChain(g)
		}
	}
	return b.router.routeChains()
}

// penaltySteps is how many entries of paperPenalties there are per unit of cosine.
const penaltySteps = 1024

// paperPenalties holds paperPenalty by the cosine, from -1 to 1.
var paperPenalties = func() (table [2*penaltySteps + 1]float32) {
	const widest = 0.955 // acos(1/√3), in radians
	for i := range table {
		over := 1 + max(0, math.Acos(float64(i-penaltySteps)/penaltySteps)-widest)
		table[i] = float32(over * over)
	}
	return table
}()

// paperPenalty is 1 while a face is as near to a label as any face can be to its nearest one.
func paperPenalty(f *facet, l mesh.Label) float32 {
	return paperPenalties[min(uint(f.along(l)*penaltySteps+(penaltySteps+0.5)), 2*penaltySteps)]
}
