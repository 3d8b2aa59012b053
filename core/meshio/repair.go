package meshio

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"loopcube/core/mesh"
	"loopcube/core/meshio/internal/format"
	"loopcube/core/meshio/internal/mend"
)

// Sizes between which squared areas stay far from the ends of float64.
const minSize, maxSize = 1e-50, 1e50

// repairer takes a soup to a mesh, and asks the user's options where there is a choice.
type repairer struct {
	mend.Surface
	Options
}

func repair(soup *format.Soup, o Options) (*mesh.Mesh, []string, error) {
	if o.Body < Largest {
		return nil, nil, fmt.Errorf("there is no body %d; bodies are numbered from 1", o.Body)
	}
	r := &repairer{mend.NewSurface(soup), o}
	if n := r.DropUnused(); n > 0 {
		r.Note("removed %s", counted(n, "unused vertex", "unused vertices"))
	}
	if r.Measure(); r.Size > 0 && (r.Size < minSize || r.Size > maxSize) {
		return nil, nil, fmt.Errorf("the model measures %.3g, outside the limits of %g to %g; scale it, or look for a stray vertex",
			r.Size, minSize, maxSize)
	}
	m, err := r.closed()
	if err == nil {
		m, err = r.outward(m)
	}
	if err != nil {
		return nil, nil, err
	}
	return m, r.Repairs, nil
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
	trial.Triangles, trial.Options = slices.Clone(r.Triangles), Options{}
	if better, err := trial.mended(); err == nil && better.Genus() == m.Genus() {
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
func (r *repairer) linked() (links *mend.Links, clashes [][2]mesh.Vec, err error) {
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
func (r *repairer) oneBody() (*mend.Links, error) {
	links, clashes, err := r.linked()
	if err != nil {
		return nil, err
	}
	switch bodies := links.Bodies(); {
	case r.Body > len(bodies):
		return nil, fmt.Errorf("there is no body %d: it has %s", r.Body, counted(len(bodies), "body", "bodies"))
	case len(bodies) > 1 && r.Body == 0:
		return nil, r.askBodies(links, bodies)
	case len(bodies) > 1:
		n := max(r.Body, 1)
		links.Keep(bodies[n-1])
		r.Note("kept body %d of %d", n, len(bodies))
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

func (r *repairer) filled(links *mend.Links) (*mend.Links, error) {
	holes := links.Holes()
	if !r.FillHoles {
		return nil, r.askHoles(holes)
	}
	before := len(r.Triangles)
	r.Fill(holes)
	r.Note("filled %s with %s", counted(len(holes), "hole", "holes"), counted(len(r.Triangles)-before, "triangle", "triangles"))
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
	r.Note("turned the surface, whose normals pointed inward")
	return mesh.New(r.Points, r.Triangles)
}

func (r *repairer) noteTally() {
	t := r.Tally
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
			r.Note(line.text, counted(line.n, line.one, line.many))
		}
	}
}

func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}
