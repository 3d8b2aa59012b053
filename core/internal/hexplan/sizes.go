package hexplan

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"loopcube/core/hexmesh"
	"loopcube/core/internal/domain"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

const (
	// bodyQuads is about how many quads cover a body whose outside gets the default number of cells.
	bodyQuads = 1000
	// bodyEdges is how many edges go round it in a flat case.
	bodyEdges = 200
	// coarsestBody is the largest cell on such a body, in sizes of those quads.
	coarsestBody = 1.0
	// defaultLayers is the height of all wall layers together if no first height is given, in cells.
	defaultLayers = 0.75
	// leastAboveLayers is the least that a sheet is thicker than its layers, in cells, so that it is shaped as a
	// good cell and not as a foil.
	leastAboveLayers = 1.0 / 3
)

func (p *Plan) volume() (sum float64) {
	for _, s := range p.solids {
		sum += s.whole.Volume()
	}
	return sum
}

// cellsIn returns how many cells of a size fill a volume.
func (p *Plan) cellsIn(volume, size float64) float64 {
	if prism := p.solids[0].prism; prism != nil {
		return volume / (size * size * prism.Thickness)
	}
	return volume / (size * size * size)
}

// sizeFor undoes cellsIn.
func (p *Plan) sizeFor(volume, cells float64) float64 {
	if prism := p.solids[0].prism; prism != nil {
		return math.Sqrt(volume / prism.Thickness / cells)
	}
	return math.Cbrt(volume / cells)
}

// cellOn estimates the edge length of the cells on a face.
func (p *Plan) cellOn(face string) float64 {
	if size, ok := p.Sizes[face]; ok {
		return size
	}
	cells := float64(cmp.Or(p.Cells, hexmesh.DefaultCells))
	size := cmp.Or(p.Size, p.sizeFor(p.volume(), cells))
	if p.Outside == nil || p.onBox(face) {
		return size
	}
	area := 0.0
	if prism := p.solids[0].prism; prism != nil {
		for _, f := range part.List(p.solids[0].whole) {
			if !p.onBox(f.Name) {
				area += f.Area
			}
		}
		return min(size, area/prism.Thickness/bodyEdges*math.Sqrt(hexmesh.DefaultCells/cells))
	}
	for _, b := range p.bodies {
		area += b.Shells[0].Mesh.Area()
	}
	return min(size, math.Sqrt(area/bodyQuads)*math.Cbrt(hexmesh.DefaultCells/cells))
}

// layersHeight returns that of n layers together, in heights of the first.
func (s Settings) layersHeight(n int) (sum float64) {
	for range n {
		sum = sum*cmp.Or(s.Growth, DefaultGrowth) + 1
	}
	return sum
}

// buildOptions returns the wishes for the side of one solid.
func (p *Plan) buildOptions(s *solid) hexmesh.Options {
	o := hexmesh.Options{Tolerance: p.Tolerance, Size: p.Size, Around: p.Around, Through: p.Through, Outside: p.Outside != nil}
	o.Ignored, o.AllBorders, o.AllCurves = p.ignoredOn(s.side), p.Borders == AllBorders, p.AllCurves
	o.Seams = p.periodicFaces()
	for _, q := range s.periods {
		o.Periods = append(o.Periods, hexmesh.Period{From: q.from, To: q.to, Rotation: q.Linear, Shift: q.Shift})
	}
	for _, r := range p.Refine {
		if s.side.VolumeIn(r.Min, r.Max) > 0 {
			o.Refine = append(o.Refine, r)
		}
	}
	o.Share = min(s.side.Volume()/p.volume(), 1)
	switch {
	case s.prism != nil: // the mesher would count the cells of a slab
		o.Size = cmp.Or(p.Size, p.sizeFor(p.volume(), float64(cmp.Or(p.Cells, hexmesh.DefaultCells))))
	case p.Cells > 0 && p.Size == 0:
		o.Cells = max(1, int(math.Round(float64(p.Cells)*o.Share)))
	}
	if o.Outside {
		o.Far = append(slices.Clone(domain.BoxFaces[:]), domain.StartFace, domain.EndFace)
		for _, m := range s.mirrors {
			o.Far = append(o.Far, m.Face)
		}
	}
	for face := range areas(s.side) {
		if size, ok := p.Sizes[face]; ok {
			o.FaceSizes = put(o.FaceSizes, face, size)
		}
		// One cell across is no wish, but keeps the borders of a face that is periodic or bonded, or whose image has a name.
		if n := p.Across[face]; n > 0 || s.namedImages[face] || p.isPeriodic(face) || s.bond != nil && s.bond.bordered[face] {
			o.Across = put(o.Across, face, max(n, 1))
		}
		if n, ok := p.Layers[face]; ok {
			height := p.FirstLayer * p.layersHeight(n)
			next := p.FirstLayer*p.layersHeight(n+1) - height
			o.Walls = put(o.Walls, face, height+max(next, leastAboveLayers*p.cellOn(face)))
		}
		// A count of cells alone would spend them far from a slender body.
		if size := p.cellOn(face); o.Outside && (p.Cells == 0 && p.Size == 0 || s.prism != nil) && !slices.Contains(o.Far, face) {
			o.FaceSizes = put(o.FaceSizes, face, min(cmp.Or(o.FaceSizes[face], math.Inf(1)), cmp.Or(p.Sizes[face], coarsestBody*size)))
		}
	}
	return o
}

func put[T int | float64](values map[string]T, face string, value T) map[string]T {
	if values == nil {
		values = map[string]T{}
	}
	values[face] = value
	return values
}

func (p *Plan) finishing(s *solid) hexmesh.Finishing {
	f := hexmesh.Finishing{
		Shells: s.whole, Side: s.side, Mirrors: s.mirrors, Tolerance: p.Tolerance, AllCurves: p.AllCurves,
		Layers: p.Layers, FirstLayer: p.FirstLayer, Growth: p.Growth, Element: p.Element, Ignored: p.ignoredOn(s.whole),
	}
	if p.Outside != nil {
		f.Span = s.size
		// A sheet under these faces could not be split without spoiling the match, or the single layer.
		f.Box = slices.DeleteFunc(slices.Clone(domain.BoxFaces[:]), func(face string) bool {
			return p.isPeriodic(face) || p.Types[face] == hexmesh.PatchEmpty
		})
	}
	return f
}

// missedSizes returns a flaw for each face whose edges are far longer than was asked.
func (p *Plan) missedSizes(m *hexmesh.Mesh) (flaws []hexmesh.Flaw) {
	const farLonger = 1.6 // on average, of each quad's longer side
	for face, name := range m.Faces {
		size, sum, count := p.Sizes[name], 0.0, 0.0
		var place mesh.Vec
		for q := 0; size > 0 && q < len(m.Quads); q++ {
			if quad := m.Quads[q]; int(m.FaceOf[q]) == face {
				place = m.Points[quad[0]]
				a, b := place.Dist(m.Points[quad[1]]), place.Dist(m.Points[quad[3]])
				length := max(a, b)
				if p.solids[0].prism != nil { // One side spans the flat case's single layer.
					length = min(a, b)
				}
				sum, count = sum+length, count+1
			}
		}
		if sum > farLonger*size*count {
			what := fmt.Sprintf("the edges on %s are about %.3g long, and not %g as asked", name, sum/count, size)
			flaws = append(flaws, hexmesh.Flaw{What: what, Places: []mesh.Vec{place}})
		}
	}
	return flaws
}
