package core

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"loopcube/core/hexmesh"
	"loopcube/core/internal/domain"
	"loopcube/core/mesh"
)

const (
	// bodyQuads is about how many quads cover a body whose outside gets the default number of cells.
	bodyQuads = 1000
	// coarsestBody is the largest cell on such a body, in sizes of those quads.
	coarsestBody = 1.4
	// defaultLayers is the height of all wall layers together if no first height is given, in cells.
	defaultLayers = 0.75
	// leastAboveLayers is the least that a sheet is thicker than its layers, in cells, so that it is shaped as a
	// good cell and not as a foil.
	leastAboveLayers = 1.0 / 3
	// mostLayerVolume bounds the layers' height times their wall's area, in volumes of the solid. Above 1 they
	// can fit only because a round wall's layers shrink inward.
	mostLayerVolume = 1.5
	// widestLayer is the width of a wall's cells, in heights of the second layer, up to which OpenFOAM's checkMesh
	// finds their determinant large enough, also beside an inlet.
	widestLayer = 14
	// finestWall is the share of their plain size down to which a wall's cells are made smaller for that.
	finestWall = 0.4
)

func (p *hexPlan) volume() (sum float64) {
	for _, s := range p.solids {
		sum += s.whole.Volume()
	}
	return sum
}

// cellOn estimates the edge length of the cells on a face.
func (p *hexPlan) cellOn(face string) float64 {
	if size, ok := p.Sizes[face]; ok {
		return size
	}
	cells := float64(cmp.Or(p.Cells, hexmesh.DefaultCells))
	size := cmp.Or(p.Size, math.Cbrt(p.volume()/cells))
	if p.Outside == nil || p.onBox(face) {
		return size
	}
	area := 0.0
	for _, b := range p.bodies {
		area += b.Shells[0].Mesh.Area()
	}
	return min(size, math.Sqrt(area/bodyQuads)*math.Cbrt(hexmesh.DefaultCells/cells))
}

func (p *hexPlan) checkSizes() error {
	if cells := p.volume() / (p.Size * p.Size * p.Size); p.Size > 0 && cells > hexmesh.MaxCells {
		return fmt.Errorf("a size of %v would take %.2g cells, and the most is %d: give at least %.2g",
			p.Size, cells, hexmesh.MaxCells, 1.05*math.Cbrt(p.volume()/hexmesh.MaxCells))
	}
	for _, s := range p.solids {
		area := areas(s.whole)
		for _, face := range p.faces {
			size, wished := p.Sizes[face]
			if wished && p.Size > 0 && size > p.Size {
				return fmt.Errorf("the size on %s is %v, but a face can only be finer than the overall size of %v", face, size, p.Size)
			}
			if quads := area[face] / (size * size); wished && quads > hexmesh.MaxCells {
				return fmt.Errorf("a size of %v would take %.2g cells on %s alone, and the most is %d", size, quads, face, hexmesh.MaxCells)
			}
		}
	}
	return nil
}

// layersHeight returns that of n layers together, in heights of the first.
func (p *hexPlan) layersHeight(n int) (sum float64) {
	for range n {
		sum = sum*p.Growth + 1
	}
	return sum
}

// checkLayers fills in the growth and the first height, and refuses layers that cannot be made.
func (p *hexPlan) checkLayers() error {
	p.Growth = cmp.Or(p.Growth, DefaultGrowth)
	if p.FirstLayer == 0 {
		p.FirstLayer = math.Inf(1)
		for face, n := range p.Layers {
			p.FirstLayer = min(p.FirstLayer, defaultLayers*p.cellOn(face)/p.layersHeight(n))
		}
	}
	for _, s := range p.solids {
		area, taken := areas(s.whole), 0.0
		for _, face := range p.faces {
			n := p.Layers[face]
			if n == 0 || area[face] == 0 {
				continue
			}
			height := p.FirstLayer * p.layersHeight(n)
			if taken += height * area[face]; taken > mostLayerVolume*s.whole.Volume() || height > diagonal(s.whole)/2 {
				return fmt.Errorf("%d layers from %.3g with a growth of %v are %.3g high, for which there is no room on %s: "+
					"ask for fewer or thinner layers", n, p.FirstLayer, p.Growth, height, face)
			}
		}
		if err := p.checkSharedLayers(s); err != nil {
			return err
		}
	}
	return nil
}

func (p *hexPlan) checkSharedLayers(s *hexSolid) error {
	for _, shell := range s.whole {
		for h := range mesh.HalfEdge(3 * len(shell.FaceOf)) {
			i, j := shell.FaceOf[h.Face()], shell.FaceOf[shell.Mesh.Twin(h).Face()]
			if a, b := shell.Faces[i].Name, shell.Faces[j].Name; i < j && p.Layers[a]*p.Layers[b] > 0 && p.Layers[a] != p.Layers[b] {
				return fmt.Errorf("%s has %d layers and %s has %d, but they touch and share their layers: give both the same number",
					a, p.Layers[a], b, p.Layers[b])
			}
		}
	}
	return nil
}

// buildOptions returns the wishes for the side of one solid.
func (p *hexPlan) buildOptions(s *hexSolid) hexmesh.Options {
	o := hexmesh.Options{Tolerance: p.Tolerance, Size: p.Size, Around: p.Around, Through: p.Through, Outside: p.Outside != nil}
	o.Ignored = p.ignoredOn(s.side)
	if share := s.side.Volume() / p.volume(); p.Cells > 0 && p.Size == 0 {
		o.Cells = max(1, int(math.Round(float64(p.Cells)*share)))
	} else if share < 1 {
		o.Share = share
	}
	if o.Outside {
		o.Far = slices.Clone(domain.BoxFaces[:])
		for _, m := range s.mirrors {
			o.Far = append(o.Far, m.Face)
		}
	}
	for face := range areas(s.side) {
		if size, ok := p.Sizes[face]; ok {
			o.FaceSizes = put(o.FaceSizes, face, size)
		}
		if n, ok := p.Layers[face]; ok {
			height := p.FirstLayer * p.layersHeight(n)
			next := p.FirstLayer*p.layersHeight(n+1) - height
			cell := p.cellOn(face)
			if narrow := widestLayer * p.FirstLayer * p.Growth; p.Cells == 0 && p.Size == 0 && p.Sizes[face] == 0 && narrow > finestWall*cell {
				o.FaceSizes, cell = put(o.FaceSizes, face, narrow), min(cell, narrow)
			}
			o.Walls = put(o.Walls, face, height+max(next, leastAboveLayers*cell))
		}
		// A count of cells alone would spend them far from a slender body.
		if size := p.cellOn(face); o.Outside && p.Cells == 0 && p.Size == 0 && !slices.Contains(o.Far, face) {
			o.FaceSizes = put(o.FaceSizes, face, min(cmp.Or(o.FaceSizes[face], math.Inf(1)), cmp.Or(p.Sizes[face], coarsestBody*size)))
		}
	}
	return o
}

func put(lengths map[string]float64, face string, length float64) map[string]float64 {
	if lengths == nil {
		lengths = map[string]float64{}
	}
	lengths[face] = length
	return lengths
}

func (p *hexPlan) finishing(s *hexSolid) hexmesh.Finishing {
	f := hexmesh.Finishing{
		Shells: s.whole, Side: s.side, Mirrors: s.mirrors, Tolerance: p.Tolerance,
		Layers: p.Layers, FirstLayer: p.FirstLayer, Growth: p.Growth, Element: p.Element, Ignored: p.ignoredOn(s.whole),
	}
	if p.Outside != nil {
		f.Span, f.Box = s.size, domain.BoxFaces[:]
	}
	return f
}
