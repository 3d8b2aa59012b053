package meshio

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
	"loopcube/core/meshio/internal/format"
	"loopcube/core/meshio/internal/repair"
)

// Sizes between which squared areas stay far from the ends of float64.
const minSize, maxSize = 1e-50, 1e50

// repairer takes a soup to a mesh, and asks the user's options where there is a choice.
type repairer struct {
	repair.Surface
	Options

	nested    bool // the caller takes a solid with cavities, and all bodies if asked
	searched  bool // for crossings; several shells need that to be nested
	crossings []nearest.Crossing
	moved     float64 // by the wrap
}

// newRepairer checks the soup's size, and wraps it if asked.
func newRepairer(ctx context.Context, soup *format.Soup, o Options) (*repairer, error) {
	if o.Body < All {
		return nil, fmt.Errorf("there is no body %d; bodies are numbered from 1", o.Body)
	}
	r := &repairer{Surface: repair.NewSurface(soup), Options: o}
	if n := r.DropUnused(); n > 0 {
		r.Note("removed %s", format.Counted(n, "unused vertex", "unused vertices"))
	}
	if r.Measure(); r.Size > 0 && (r.Size < minSize || r.Size > maxSize) {
		return nil, fmt.Errorf("the model measures %.3g, outside the limits of %g to %g; scale it, or look for a stray vertex",
			r.Size, minSize, maxSize)
	}
	if o.Wrap {
		return r, r.wrap(ctx)
	}
	return r, nil
}

// single returns the only body, or the chosen one.
func (r *repairer) single() (*mesh.Mesh, error) {
	m, err := r.closed()
	if err != nil {
		return nil, err
	}
	return r.outward(m)
}

// closed returns the surface as a mesh. A clean file costs one pass of mesh.New.
func (r *repairer) closed() (*mesh.Mesh, error) {
	m, err := mesh.New(r.Points, r.Triangles)
	switch {
	case err != nil || r.Body > 1 || r.HasFlat(false):
		return r.mended()
	case !r.HasFlat(true):
		return m, nil
	}
	// Triangles with next to no area are better gone, but no reason to refuse a file.
	trial := *r
	trial.Triangles, trial.Origin, trial.Options = slices.Clone(r.Triangles), slices.Clone(r.Origin), Options{}
	if better, err := trial.mended(); err == nil && better.Genus() == m.Genus() {
		trial.Options = r.Options
		*r = trial
		return better, nil
	}
	return m, nil
}

func (r *repairer) mended() (*mesh.Mesh, error) {
	links, err := r.oneBody()
	if err != nil {
		return nil, err
	}
	if !links.Closed() {
		if links, err = r.filled(links); err != nil {
			return nil, err
		}
	}
	links.Unpinch()
	r.DropUnused()
	r.noteTally()
	if r.HasFlat(false) {
		return nil, errors.New("it has a cluster of triangles without area that cannot be mended; remesh it in a mesh editor")
	}
	return mesh.New(r.Points, r.Triangles)
}

// linked stitches and orients the surface. The clashes are where it cannot be oriented.
func (r *repairer) linked() (links *repair.Links, clashes [][2]mesh.Vec, err error) {
	if r.Size > 0 {
		r.Stitch()
	}
	if r.Size == 0 || len(r.Triangles) == 0 {
		return nil, nil, errors.New("none of its triangles has any area; export it again, with more digits if it is small")
	}
	links, clashes = r.Link().Orient()
	if r.Short != nil && !links.Closed() {
		return nil, nil, r.Short
	}
	return links, clashes, nil
}

// oneBody returns the only body or the chosen one, oriented and manifold along its edges.
func (r *repairer) oneBody() (*repair.Links, error) {
	links, clashes, err := r.linked()
	if err != nil {
		return nil, err
	}
	switch bodies := links.Bodies(); {
	case r.Body > len(bodies):
		return nil, fmt.Errorf("there is no body %d: it has %s", r.Body, format.Counted(len(bodies), "body", "bodies"))
	case len(bodies) > 1 && r.nested && (r.Body == All || r.Body == 0 && links.Encloses(bodies[0], bodies[1:])):
		return nil, &severalBodies{links, bodies}
	case len(bodies) > 1 && r.Body == 0:
		return nil, r.askBodies(links, bodies)
	case len(bodies) > 1:
		n := max(r.Body, 1)
		r.noteKept(bodies, n-1)
		links.Keep(bodies[n-1])
		r.Body = Largest
		if links, clashes, err = r.linked(); err != nil {
			return nil, err
		}
	}
	if edges := slices.Concat(links.Tangles, links.Touches); len(edges) > 0 {
		return nil, r.askTangles(edges)
	}
	if len(clashes) > 0 {
		return nil, r.askClashes(clashes)
	}
	return links, nil
}

func (r *repairer) filled(links *repair.Links) (*repair.Links, error) {
	holes := links.Holes()
	if !r.FillHoles {
		return nil, r.askHoles(holes)
	}
	r.Fill(holes)
	r.nested = false // it is one body by now
	links, err := r.oneBody()
	if err == nil && !links.Closed() { // the patch was a copy of the surface
		err = r.askVolume()
	}
	return links, err
}

func (r *repairer) outward(m *mesh.Mesh) (*mesh.Mesh, error) {
	volume := m.Volume()
	if math.Abs(volume) <= 1e-8*r.Size*m.Area() {
		return nil, r.askVolume()
	}
	if volume > 0 {
		return m, nil
	}
	for f := range r.Triangles {
		r.Turn(mesh.Face(f))
	}
	if !r.FromCells {
		r.Note("turned the surface, whose normals pointed inward")
	}
	return mesh.New(r.Points, r.Triangles)
}

// noteKept says which body stays, and what goes.
func (r *repairer) noteKept(bodies []repair.Body, kept int) {
	total := 0.0
	for _, b := range bodies {
		total += b.Area
	}
	r.Note("kept body %d of %d, and dropped %.3g%% of the surface: %s", kept+1, len(bodies), 100*(1-bodies[kept].Area/total),
		named(len(bodies)-1, func(i int) string {
			if i >= kept {
				i++
			}
			return r.describe(bodies, i)
		}))
}

func (r *repairer) noteTally() {
	t := r.Tally
	if t.Holes > 0 {
		r.Note("filled %s with %s", format.Counted(t.Holes, "hole", "holes"), format.Counted(t.Filling, "triangle", "triangles"))
	}
	if r.FromCells { // the windings are our own guess, which an inverted cell misleads
		t.Turned = 0
	}
	welded := "welded %s"
	if t.Gap > 0 {
		welded += fmt.Sprintf(", up to %.2g apart", t.Gap)
	}
	for _, line := range []struct {
		n               int
		text, one, many string
	}{
		{t.Welded, welded, "vertex", "vertices"},
		{t.Repeated, "removed %s", "repeated triangle", "repeated triangles"},
		{t.Flat, "removed %s", "zero-area triangle", "zero-area triangles"},
		{t.Junctions, "closed %s", "T-junction", "T-junctions"},
		{t.Turned, "reversed the winding of %s", "triangle", "triangles"},
		{t.Pinched, "split %s between two sheets", "vertex pinched", "vertices pinched"},
	} {
		if line.n > 0 {
			r.Note(line.text, format.Counted(line.n, line.one, line.many))
		}
	}
}
