package hexplan

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"loopcube/core/hexmesh"
	"loopcube/core/internal/assemble"
	"loopcube/core/internal/domain"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

const (
	// The fewest steps round an axis. Straight cells then have 99.4% of the volume, and curved ones all of it.
	fewestSteps, fewestCurvedSteps = 32, 16
	// longestRow is the most that a cell should be longer round the axis than across the profile.
	longestRow = 8
	// mostStretch bounds the steps that small cells of the profile call for, in those that would make cubes.
	mostStretch = 3
	// slabCells is about how many cells thick a piece is whose front alone is used.
	slabCells = 2
	// sizeTries is how often a profile is meshed to meet a number of cells or the tolerance.
	sizeTries = 3
)

// profile is the extent of a body of revolution in a plane through its axis, or of a mesh of that.
type profile struct {
	quads, rows float64 // its cells, and those along the core
	steps       float64 // that keep its smallest cells in proportion
}

func (p profile) cells(steps int) float64 {
	return p.quads*float64(steps) + p.rows*float64(assemble.CoreQuads(steps))
}

// revolution is the grid of a thin wedge, and the steps in which one of its sides goes round.
type revolution struct {
	wedge *hexmesh.Mesh
	valid bool
	steps int
	cells float64
}

// revolved meshes a thin wedge, and sweeps one of its sides round the axis.
func (r *round) revolved(ctx context.Context, w *work, _ int) (*hexmesh.Mesh, error) {
	const tooMany, refined = 1.15, 0.7 // factors on the count that was asked for, and on the size
	wanted := float64(cmp.Or(w.Cells, hexmesh.DefaultCells)) * r.whole.Volume() / w.volume()
	size := cmp.Or(w.Size, math.Cbrt(r.crowding()*r.whole.Volume()/wanted))
	if len(w.Sizes) > 0 && r.leastSteps(w.Plan) > mostStretch*max(2*math.Pi*r.ring.Radius/size, fewestSteps) {
		return nil, errors.New("the size on a face would make every cell that short round the axis")
	}
	best, err := r.revolve(ctx, w, size, wanted)
	if best.wedge == nil {
		return nil, err
	}
	for try := 1; try < sizeTries && w.Size == 0 && !w.late(); try++ {
		coarser := w.Cells > 0
		if coarser && best.cells < tooMany*wanted || !coarser && best.valid && best.wedge.Quality.WithinTolerance {
			break
		}
		if coarser {
			size *= min(math.Sqrt(best.cells/wanted), 1/refined)
		} else {
			size *= refined
		}
		next, _ := r.revolve(ctx, w, size, wanted)
		if !next.valid || coarser && (next.cells > best.cells || !next.wedge.Quality.Faithful) {
			break
		}
		best = next
	}
	if best.cells > hexmesh.MaxCells {
		return nil, fmt.Errorf("that would take %.2g cells, and the most is %d", best.cells, hexmesh.MaxCells)
	}
	w.note(best.wedge)
	best.wedge = r.evenRows(ctx, w.Plan, best.wedge)
	return r.complete(assemble.Revolve(best.wedge, domain.StartFace, best.steps, func(x mesh.Vec, level int) mesh.Vec {
		c := r.Coordinates(x, 0)
		return r.Point(mesh.Vec{c[0], 2 * math.Pi * float64(level) / float64(best.steps), c[2]})
	}))
}

// revolve meshes a wedge at one size, and chooses its steps. A count that was asked for may lower those.
func (r *round) revolve(ctx context.Context, w *work, size, wanted float64) (revolution, error) {
	m, err := r.wedge(ctx, w, size)
	if m == nil {
		return revolution{}, err
	}
	p, least, cubes := r.profileOf(m), r.leastSteps(w.Plan), 2*math.Pi*r.ring.Radius/size
	steps := fourfold(max(least, cubes, min(p.steps, mostStretch*cubes)))
	for w.Cells > 0 && w.Size == 0 && steps > fourfold(least) && p.cells(steps-2) > wanted {
		steps -= 4
	}
	return revolution{m, err == nil, steps, p.cells(steps)}, nil
}

// arc returns the middle of an edge that runs round the axis, unless it is in the core.
func (r *round) arc(a, b mesh.Vec) mesh.Vec {
	const onBore = 0.95 // of its radius; the rings in the core are further in
	from := r.Coordinates(a, 0)
	to := r.Coordinates(b, from[1])
	if min(from[0], to[0]) < onBore*r.ring.Core {
		return a.Lerp(b, 0.5)
	}
	return r.Point(from.Lerp(to, 0.5))
}

// fourfold rounds up to a number of steps that gives a square core, and a mesh that is its own image in two planes.
func fourfold(steps float64) int { return 4 * int(math.Ceil(steps/4-1e-9)) }

func (r *round) wedge(ctx context.Context, w *work, size float64) (*hexmesh.Mesh, error) {
	const narrowest, widest = 0.02, math.Pi / 8 // radians
	finest := size
	for _, f := range part.List(r.whole) {
		if rows := w.Across[f.Name]; rows > 0 && !curvesOnlyRound(f) {
			finest = min(finest, r.profileLength(f.Name)/float64(rows))
		}
	}
	// The wedge is thin where cells are to be small, or they would be kept large for the sake of their aspect.
	piece, err := r.ring.Sector(min(max(slabCells*math.Sqrt(size*finest)/r.ring.Radius, narrowest), widest))
	if err != nil {
		return nil, err
	}
	o := r.options(w.Plan, piece, nil)
	o.Size, o.Cells, o.Around = size, 0, 0
	for _, f := range part.List(r.whole) {
		if o.Across[f.Name] > 0 && curvesOnlyRound(f) {
			o.Across[f.Name] = 1
		}
	}
	return w.grid(ctx, piece, o)
}

// profileLength returns that of a face, in a plane through the axis.
func (r *round) profileLength(face string) (length float64) {
	for _, shell := range r.whole {
		for f, i := range shell.FaceOf {
			if shell.Faces[i].Name == face {
				length += shell.Mesh.AreaNormal(mesh.Face(f)).Len() / (2 * math.Pi * r.Radius(shell.Mesh.Centroid(mesh.Face(f))))
			}
		}
	}
	return length
}

func curvesOnlyRound(f part.Face) bool { return f.Kind == part.Cylinder || f.Kind == part.Cone }

// leastSteps returns the fewest steps round the axis that keep the tolerance and the wishes.
func (r *round) leastSteps(p *Plan) float64 {
	const used = 0.7 // of the tolerance; the profile has the rest
	least, outermost := float64(max(fewestCurvedSteps, p.Around)), 0.0
	for _, shell := range r.whole {
		for f, i := range shell.FaceOf {
			face, radius := shell.Faces[i], r.Radius(shell.Mesh.Centroid(mesh.Face(f)))
			if outermost = max(outermost, radius); curvesOnlyRound(face) {
				least = max(least, float64(p.Across[face.Name]))
			}
			if size, wished := p.Sizes[face.Name]; wished {
				least = max(least, 2*math.Pi*radius/size)
			}
		}
	}
	if p.Element.Nodes() > 8 {
		return least
	}
	gap := used * cmp.Or(p.Tolerance, hexmesh.DefaultTolerance) / 100 * r.size
	return max(least, fewestSteps, math.Pi*math.Sqrt(outermost/(2*gap)))
}

func (r *round) profileOf(m *hexmesh.Mesh) (p profile) {
	start, bore := int32(slices.Index(m.Faces, domain.StartFace)), int32(slices.Index(m.Faces, domain.BoreFace))
	onBore := map[int32]bool{}
	for i, q := range m.Quads {
		for k := 0; m.FaceOf[i] == bore && k < 4; k++ {
			onBore[q[k]] = true
		}
	}
	for i, q := range m.Quads {
		if m.FaceOf[i] != start {
			continue
		}
		var sides [2]float64
		for k, v := range q {
			if sides[k%2] += m.Points[v].Dist(m.Points[q[(k+1)%4]]) / 2; onBore[v] && onBore[q[(k+1)%4]] {
				p.rows++
			}
		}
		p.quads, p.steps = p.quads+1, max(p.steps, 2*math.Pi*r.Radius(m.Points[q[0]])/(longestRow*min(sides[0], sides[1])))
	}
	return p
}
