package primal

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// Sketch is the part of a segmentation that decides its fidelity: the true corners and the borders
// between labels. It is small, and not changed once made.
type Sketch struct {
	Fidelity float64
	// Loss is the price of the features that it loses, in units of fidelity.
	Loss float64
	// Detour is how much longer the borders are than their headway along their axes, over the root
	// of the area. It is 0 on a polycube, and grows with the distortion of a map to one.
	Detour  float64
	Splits  int // how many vertices had to be added
	Corners []SketchCorner
	Borders []Border
	// Crowded is set if the mesh had to be split among the loops.
	Crowded bool

	guide []uint8 // Options.Guide
}

// SketchCorner is a place where three labels meet.
type SketchCorner struct {
	Vertex mesh.Vertex // -1 if it is no vertex of the unsplit mesh
	labels uint8
}

// Border is the line between two labels, from one true corner to the next.
type Border struct {
	Left, Right mesh.Label
	Vertices    []mesh.Vertex // only those of the unsplit mesh, so there may be gaps

	tally tally
}

var (
	errInvalid = errors.New("the loop structure is not valid")
	errNoRoute = errors.New("internal error: a path has no route; please report this with the project file")
)

const (
	sketchSweeps = 12
	// polishReach is the most fidelity that those sweeps are expected to add.
	polishReach = 0.01
)

// Brief says what a sketch starts from, and what it is wanted for.
type Brief struct {
	// Parent's corners and borders are kept wherever the loops still allow them. It may be nil.
	Parent *Sketch
	// Floor is the fidelity, less the loss, below which the sketch is of no use.
	Floor  float64
	Random *rand.Rand
}

// Sketch measures a valid structure. It gives up, and returns nil, if the fidelity stays far below
// the floor, or if the loops are too crowded for the mesh's own edges while the parent's were not.
func (b *Builder) Sketch(s *loops.Structure, brief Brief) (*Sketch, error) {
	if !s.Valid() {
		return nil, errInvalid
	}
	b.annealer.random, b.router.paper = brief.Random, false
	parent := brief.Parent
	if parent == nil {
		parent = &Sketch{Crowded: true}
	}
	if !b.planBorders(s, parent, noGates) || !b.router.routeChains() {
		if !parent.Crowded {
			return nil, nil
		}
		if !b.planBorders(s, parent, borderGates) || !b.router.routeChains() {
			return nil, errNoRoute
		}
	}
	if t := b.measure(); t.fidelity-t.loss+polishReach < brief.Floor {
		return nil, nil
	}
	b.annealer.polish(sketchSweeps, nil)
	return b.sketch(), nil
}

// gating says which segments get gates.
type gating uint8

const (
	noGates gating = iota
	borderGates
	allGates
)

// planBorders places the true corners and adds the borders. With gates, neither that nor routing them can fail.
func (b *Builder) planBorders(s *loops.Structure, parent *Sketch, gates gating) bool {
	b.begin(s)
	b.wideGuide = parent.guide != nil
	if copy(b.guide, parent.guide); gates != noGates {
		b.gates.openGates(gates == allGates)
	}
	for _, c := range parent.Corners {
		if c.Vertex < 0 {
			continue
		}
		if r := b.region[c.Vertex]; trueCorner(s, r) && (c.labels == 0 || c.labels == labelsAround(s, r)) {
			b.corner[r] = c.Vertex
		}
	}
	if !b.placer.placeCorners(func(r loops.RegionID) bool { return trueCorner(s, r) }) {
		return false
	}
	if gates != noGates {
		b.gates.connectGates()
	}
	b.addBorders()
	b.inherit(parent)
	return true
}

// WithCorner returns a parent for Builder.Sketch in which corner i lies on another vertex.
func (k *Sketch) WithCorner(i int, v mesh.Vertex) *Sketch {
	moved := *k
	moved.Corners = slices.Clone(k.Corners)
	moved.Corners[i].Vertex = v
	return &moved
}

// WithChanges returns a parent for Builder.Sketch that is k with the corners and borders by which
// another sketch differs from the one that both came from.
func (k *Sketch) WithChanges(base, other *Sketch) *Sketch {
	merged := *k
	merged.Corners, merged.Borders, merged.Crowded = slices.Clone(k.Corners), nil, k.Crowded || other.Crowded
	for _, c := range other.Corners {
		if !slices.Contains(base.Corners, c) {
			merged.Corners = append(merged.Corners, c) // the last in a region counts
		}
	}
	for _, p := range other.Borders {
		if !slices.ContainsFunc(base.Borders, func(q Border) bool { return slices.Equal(p.Vertices, q.Vertices) }) {
			merged.Borders = append(merged.Borders, p) // the first between two corners counts
		}
	}
	merged.Borders = append(merged.Borders, k.Borders...)
	return &merged
}

// Like reports whether two sketches seem to be one polycube: they have as many corners of each kind,
// and fit about as well.
func (k *Sketch) Like(other *Sketch) bool {
	const alike = 0.001 // in fidelity
	var surplus [64]int
	for _, c := range k.Corners {
		surplus[c.labels]++
	}
	for _, c := range other.Corners {
		surplus[c.labels]--
	}
	return surplus == [64]int{} && math.Abs(k.Fidelity-other.Fidelity) < alike
}
