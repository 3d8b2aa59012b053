package lattice

import (
	"context"
	"fmt"
	"math"
	"slices"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/sizing"
	"loopcube/core/hexmesh/internal/topology"
)

// Constraints say how fine a lattice should be. Lengths are in the model's scale.
type Constraints struct {
	Cells           int     // about how many, if there is no Size
	Leeway          float64 // the share by which that may be exceeded, to keep the slabs even
	Size            float64 // the plain width of a slab, or 0
	Padding         float64 // the cells per quad that will be added later, and count toward Cells
	Limit           int     // more cells than this are an error
	Tolerance       float64 // the gap to the model that chords should keep within
	Local           *sizing.Field
	Around, Through int
	Across          []float64 // per triangle, the fewest rows across its face; or nil
	WallDepth       []float64 // per triangle, of the sheet that will go under it; or nil
	Body            []bool    // if set, the triangles of a body that the solid is the space round: cells grow away from them
	Span            float64   // the diagonal of the solid, or of that body
}

// planner makes one lattice.
type planner struct {
	Constraints
	*Polycube
	stops   [3][]float64 // the coordinates that hold a plane
	demands demands
	rims    []rim          // that Around applies to
	widened map[int32]bool // the faces of the model that are widened holes
	plain   float64        // the width of slabs where nothing else is demanded
}

// Lattice is a mesh whose cells may still be inverted.
type Lattice struct {
	*topology.Mesh
	Size  float64       // the plain width of its slabs
	Local *sizing.Field // what is left for local refinement
	Boxes [][3]int32    // per cell, its slab on each axis
}

// Fill cuts the polycube into cells, and carries them onto the model.
func (c *Polycube) Fill(ctx context.Context, constraints Constraints) (*Lattice, error) {
	const surveys = 3
	p := &planner{Constraints: constraints, Polycube: c, widened: map[int32]bool{}}
	if err := p.arrange(ctx, min(p.roughSize(), 0.1)); err != nil {
		return nil, err
	}
	p.demandGrading()
	for _, s := range p.shells {
		p.demandHoles(s)
		if !s.Scan {
			p.demandRoundness(s)
		}
		p.demandBody(s)
	}
	var k *boundary
	for pass := 0; ; pass++ {
		l, err := p.choose()
		if err != nil {
			return nil, err
		}
		if k = p.sampleBoundary(ctx, l); ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if pass == surveys || !p.survey(k) {
			break
		}
	}
	k, found := p.embedAll(ctx, k)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return p.fill(k, found)
}

// Estimate returns about the least count that meets some constraints, or a *TooFineError if that is far too many.
func (c *Polycube) Estimate(constraints Constraints) (float64, error) {
	size := constraints.Size
	if size == 0 || constraints.Body != nil {
		return float64(constraints.Cells), nil
	}
	cells := c.model.Volume / (size * size * size)
	if most := max(cells, c.model.Area/2/(size*size)); most > 2*float64(constraints.Limit) {
		return 0, &TooFineError{most / float64(constraints.Limit)}
	}
	return cells, nil
}

// roughSize returns about the plain width, before the slabs are known.
func (p *planner) roughSize() float64 {
	cells := float64(p.Cells)
	switch {
	case p.Size > 0:
		return p.Size
	case p.Body != nil:
		return p.Span / math.Cbrt(cells)
	}
	return SizeFor(p.model, cells)
}

// SizeFor returns about the plain width at which a model has so many cells.
func SizeFor(m *geometry.Model, cells float64) float64 {
	return max(math.Cbrt(m.Volume/cells), math.Sqrt(m.Area/2/cells))
}

func (p *planner) cut(plain float64) (l lines) {
	for a := range l {
		l[a] = cut(p.stops[a], func(x float64) float64 { return widthAt(p.demands[a], plain, x, wanted) })
	}
	return l
}

func (p *planner) size(l *lines) (cubes, squares float64) {
	for _, s := range p.shells {
		inside, on := s.layout.Size(s.levels(l))
		if s.cavity {
			inside = -inside
		}
		cubes, squares = cubes+inside, squares+on
	}
	return cubes, squares
}

func (p *planner) count(l lines) float64 {
	cubes, squares := p.size(&l)
	return cubes + p.Padding*squares
}

// choose sets the plain width, and returns the lines that it gives with the present demands.
func (p *planner) choose() (lines, error) {
	if p.plain = p.Size; p.Size == 0 {
		// Where details take many of the cells, the count alone would leave the slabs between them far wider.
		const even = 1.3 // the plain width, over that of a lattice without details
		if p.plain = p.plainFor(float64(p.Cells)); p.Leeway > 0 && p.Body == nil && p.plain > even*p.roughSize() {
			p.plain = max(even*p.roughSize(), p.plainFor((1+p.Leeway)*float64(p.Cells)))
		}
	}
	// However few cells are asked for, a round shape needs a few across.
	const widest = 0.2 // of the diagonal
	if p.Size == 0 && slices.ContainsFunc(p.shells, func(s *shell) bool { return !s.exact }) {
		p.plain = min(p.plain, widest)
	}
	l := p.cut(p.plain)
	if n := p.count(l); n > float64(p.Limit) {
		return l, p.tooMany(n)
	}
	return l, nil
}

// plainFor returns the plain width whose count is nearest to a target.
func (p *planner) plainFor(target float64) float64 {
	const precision, widest = 1.004, 4 // factors on the width; on its first estimate
	count := func(plain float64) float64 { return p.count(p.cut(plain)) }
	lo, hi := p.roughSize()/widest/widest, p.roughSize()*widest
	for hi > precision*lo {
		if middle := math.Sqrt(lo * hi); count(middle) > target {
			lo = middle
		} else {
			hi = middle
		}
	}
	if count(lo)*count(hi) < target*target {
		return lo
	}
	return hi
}

// TooFineError says that the sizes would take more cells than the limit.
type TooFineError struct{ Excess float64 }

func (e *TooFineError) Error() string {
	return fmt.Sprintf("these sizes would take about %.2g times the most cells that can be made; ask for larger ones", e.Excess)
}

func (p *planner) tooMany(count float64) error { return &TooFineError{count / float64(p.Limit)} }
