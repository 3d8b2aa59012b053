package primal

import (
	"errors"
	"math/rand/v2"
	"slices"

	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// Tracing is a segmentation's corners and paths on a mesh that has the connectivity of a builder's
// surface, and the input's coordinates. Package core makes those.
type Tracing struct {
	Mesh    *mesh.Mesh
	Corners []mesh.Vertex
	Paths   [][]mesh.Vertex
}

// Drag returns a traced segmentation with one corner on another vertex, which must lie inside the
// patches round that corner. Only the corner's own paths change. The structure gives the numbers
// alone: the paths take no notice of where its loops run.
func (b *Builder) Drag(s *loops.Structure, t Tracing, corner loops.RegionID, to mesh.Vertex, o Options) (*Segmentation, error) {
	none, err := loops.Build(t.Mesh, nil)
	if err != nil {
		return nil, err
	}
	b.annealer.random, b.router.paper = rand.New(rand.NewPCG(1, 1)), false
	defer func() { b.Points = b.Points[:0] }() // makes begin load the mesh again
	b.begin(none)
	numbers := *s
	numbers.Mesh = t.Mesh
	b.s, b.corner = &numbers, append(b.corner[:0], t.Corners...)
	held := []loops.RegionID{corner}
	for g, segment := range s.Segments {
		if slices.Contains(segment.Regions[:], corner) {
			held = append(held, b.addChain(loops.SegmentID(g)).regions...)
		} else {
			b.occupy(t.Paths[g], true)
		}
	}
	if b.busy[to] {
		return nil, errors.New("another path runs there")
	}
	if b.corner[corner] = to; !b.router.routeChains() {
		return nil, errNoRoute
	}
	b.annealer.polish(sweepsOn(t.Mesh), held)
	paths := make([][]mesh.Vertex, len(t.Paths))
	for _, c := range b.chains {
		paths[c.segments[0]] = slices.Clone(c.vertices)
	}
	(&smoother{router: &b.router}).smoothPaths(paths, func(int) bool { return true })
	for g, path := range paths {
		if path == nil {
			paths[g] = t.Paths[g]
		}
	}
	o.Within = true // or the other paths would be straightened
	return b.finish(paths, o), nil
}
