package hexplan

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"loopcube/core/hexmesh"
	"loopcube/core/internal/domain"
	"loopcube/core/mesh"
)

const (
	// leastTolerance is in percent of the diagonal. A ball takes a million cells to keep it.
	leastTolerance = 0.001
	// leastLength and mostLength bound every length, in any unit: an atom in metres, a continent in micrometres,
	// and much room beyond both.
	leastLength, mostLength = 1e-20, 1e20
	// thinnestLayer is in diagonals of the body. Rounding leaves a layer that thin six digits.
	thinnestLayer = 1e-9
	// widestBox is the diagonal of a box round the bodies, in diagonals of those. A far field needs a few hundred.
	widestBox = 10_000
	// mostLayerVolume bounds the layers' height times their wall's area, in volumes of the solid. Above 1 they
	// can fit only because a round wall's layers shrink inward.
	mostLayerVolume = 1.5
)

// LimitError says that well-formed settings are beyond what can be meshed. A saved project may hold such settings.
type LimitError struct{ error }

// checkLimits refuses what no model allows, so that none has to be read first.
func (s Settings) checkLimits() error {
	var p problems
	p.check(s.Tolerance == 0 || s.Tolerance >= leastTolerance,
		"a tolerance of %v%% would take millions of cells on any curved face: give at least %v", s.Tolerance, leastTolerance)
	length := func(what string, x float64) {
		p.check(x == 0 || x >= leastLength && x <= mostLength, "%s is %v: give a value from %v to %v", what, x, leastLength, mostLength)
	}
	box := func(lo, hi mesh.Vec) {
		p.check(slices.Min(lo[:]) >= -mostLength && slices.Max(hi[:]) <= mostLength,
			"the box from %v to %v is too large: keep its coordinates within ±%v", lo, hi, mostLength)
	}
	length("the size", s.Size)
	length("the first layer's height", s.FirstLayer)
	length("the scale", s.Scale)
	for _, face := range slices.Sorted(maps.Keys(s.Sizes)) {
		length("the size on "+face, s.Sizes[face])
	}
	for _, r := range s.Refine {
		length("the size in a box", r.Size)
		box(r.Min, r.Max)
	}
	if s.Outside != nil {
		box(s.Outside.Min, s.Outside.Max)
	}
	for _, face := range slices.Sorted(maps.Keys(s.Layers)) {
		n := s.Layers[face]
		p.check(s.layersHeight(n) <= 1/thinnestLayer, "%d layers on %s with a growth of %v are %.2g times as high as the first, and the most is %g: "+
			"ask for fewer layers, or less growth", n, face, cmp.Or(s.Growth, DefaultGrowth), s.layersHeight(n), 1/thinnestLayer)
	}
	if p == nil {
		return nil
	}
	return &LimitError{errors.Join(p...)}
}

// checkBox refuses a box round the bodies in which they would be lost to rounding.
func checkBox(b Box, size float64) error {
	if times := b.Min.Dist(b.Max) / size; times > widestBox {
		return fmt.Errorf("the box is %.2g times as large as the model, and the most is %d: give its corners in the model's unit", times, widestBox)
	}
	return nil
}

func (p *Plan) checkSizes() error {
	volume := p.volume()
	if p.Outside != nil { // cells grow away from the bodies
		lo, hi := domain.Bounds(p.shells())
		size := hi.Sub(lo)
		volume = min(volume, size[0]*size[1]*size[2])
	}
	if cells := p.cellsIn(volume, p.Size); p.Size > 0 && cells > hexmesh.MaxCells {
		return fmt.Errorf("a size of %v would take %.2g cells, and the most is %d: give at least %.2g",
			p.Size, cells, hexmesh.MaxCells, 1.05*p.sizeFor(volume, hexmesh.MaxCells))
	}
	for _, s := range p.solids {
		area := areas(s.whole)
		for _, face := range p.faces {
			size, wished := p.Sizes[face]
			if wished && p.Size > 0 && size > p.Size {
				return fmt.Errorf("the size on %s is %v, but a face can only be finer than the overall size of %v", face, size, p.Size)
			}
			if quads := p.cellsIn(area[face]*size, size); wished && quads > hexmesh.MaxCells {
				return fmt.Errorf("a size of %v would take %.2g cells on %s alone, and the most is %d", size, quads, face, hexmesh.MaxCells)
			}
		}
	}
	return nil
}

func (p *Plan) checkRefinements() error {
	for _, r := range p.Refine {
		volume := 0.0
		for _, s := range p.solids {
			volume += s.whole.VolumeIn(r.Min, r.Max)
		}
		switch cells := p.cellsIn(volume, r.Size); {
		case volume == 0:
			lo, hi := domain.Bounds(p.solids[0].whole)
			return fmt.Errorf("the box to refine, from %v to %v, holds nothing of what is meshed, which reaches from %.6g to %.6g", r.Min, r.Max, lo, hi)
		case p.Size > 0 && r.Size > p.Size:
			return fmt.Errorf("the size in the box from %v to %v is %v, but a box can only be finer than the overall size of %v", r.Min, r.Max, r.Size, p.Size)
		case cells > hexmesh.MaxCells:
			return fmt.Errorf("a size of %v would take %.2g cells in the box from %v to %v alone, and the most is %d: give at least %.2g",
				r.Size, cells, r.Min, r.Max, hexmesh.MaxCells, 1.05*p.sizeFor(volume, hexmesh.MaxCells))
		}
	}
	return nil
}

// checkLayers fills in the growth and the first height, and refuses layers that cannot be made.
func (p *Plan) checkLayers() error {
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
			if least := thinnestLayer * s.size; p.FirstLayer < least {
				return fmt.Errorf("the first layer on %s would be %.3g high, and the least is %.3g, which is %g of the model's diagonal: "+
					"ask for a higher first layer, or for fewer layers or less growth", face, p.FirstLayer, least, thinnestLayer)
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

func (p *Plan) checkSharedLayers(s *solid) error {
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
