package meshio

import (
	"fmt"
	"math"
	"strings"

	"loopcube/core/mesh"
	"loopcube/core/meshio/internal/format"
	"loopcube/core/meshio/internal/repair"
)

// Kind tells defects apart by their remedy.
type Kind int

// The kinds of defect.
const (
	Holes       Kind = iota + 1 // remedy: Options.FillHoles
	Bodies                      // remedy: Options.Body or Options.Wrap
	Cavity                      // bodies, all inside the largest; remedy: Options.Body
	NonManifold                 // edges with more than two triangles; remedy: Options.Wrap
	OneSided                    // no consistent outside, or no volume; remedy: Options.Wrap, or a mesh editor
)

// Defect is the error for a file that was read, but whose surface has a fault that can be mended in
// more than one way.
type Defect struct {
	Kind    Kind
	Count   int    // of holes, bodies or edges
	Summary string // the fault and its place, without the remedy

	// Places are polylines in the file's coordinates, largest first: the rim of each hole, a box
	// around each body (Places[n-1] is Options.Body n), or each faulty edge. There are at most 1000.
	Places [][]mesh.Vec

	// Points and Triangles are the surface as far as it was mended, to show the places on.
	Points    []mesh.Vec
	Triangles [][3]mesh.Vertex

	remedy string
}

// Error names the fault, its place and the remedy, in the command line's terms.
func (d *Defect) Error() string { return d.Summary + "; " + d.remedy }

const (
	maxPlaces = 1000
	maxNamed  = 3 // places in a message
)

// defect fills in the surface. It comes last, since it renumbers the vertices.
func (r *repairer) defect(d Defect) *Defect {
	r.DropUnused()
	d.Points, d.Triangles = r.Points, r.Triangles
	return &d
}

// at prints a point with the digits that tell places on this model apart.
func (r *repairer) at(p mesh.Vec) string {
	var words [3]string
	for k, x := range p {
		if words[k] = "0"; math.Abs(x) > 1e-5*r.Size {
			words[k] = fmt.Sprintf("%.*g", min(max(int(math.Log10(math.Abs(x)/r.Size)), 0)+5, 17), x)
		}
	}
	return "(" + strings.Join(words[:], ", ") + ")"
}

// named lists the first few of n things.
func named(n int, describe func(i int) string) string {
	var words []string
	for i := range min(n, maxNamed) {
		words = append(words, describe(i))
	}
	if n > maxNamed {
		words = append(words, fmt.Sprintf("and %d more", n-maxNamed))
	}
	return strings.Join(words, ", ")
}

func (r *repairer) askHoles(holes []repair.Hole) *Defect {
	d := Defect{Kind: Holes, Count: len(holes), remedy: "use --fill-holes to close the surface, or mend it in a mesh editor"}
	for _, hole := range holes[:min(len(holes), maxPlaces)] {
		var rim []mesh.Vec
		for _, v := range hole.Rim {
			rim = append(rim, r.Points[v])
		}
		d.Places = append(d.Places, append(rim, rim[0]))
	}
	d.Summary = fmt.Sprintf("the surface has %s: %s", format.Counted(len(holes), "hole", "holes"), named(len(holes), func(i int) string {
		lo, hi := mesh.Bounds(d.Places[i])
		return fmt.Sprintf("%d edges around %s", len(holes[i].Rim), r.at(lo.Lerp(hi, 0.5)))
	}))
	return r.defect(d)
}

// outline returns a polyline along all twelve edges of a box.
func outline(lo, hi mesh.Vec) []mesh.Vec {
	var line []mesh.Vec
	for _, corner := range []int{0, 1, 3, 2, 0, 4, 5, 1, 5, 7, 3, 7, 6, 2, 6, 4} {
		p := lo
		for k := range p {
			if corner>>k&1 == 1 {
				p[k] = hi[k]
			}
		}
		line = append(line, p)
	}
	return line
}

func (r *repairer) askBodies(links *repair.Links, bodies []repair.Body) *Defect {
	d := Defect{Kind: Bodies, Count: len(bodies), Summary: fmt.Sprintf("it has %d separate bodies", len(bodies)),
		remedy: "choose one with --body N or --body largest, take each with --body all, or unite those that touch with --wrap"}
	if r.Wrap {
		d.remedy = "they are too far apart for one wrap; choose one with --body N or --body largest, or take each with --body all"
	}
	switch touches, pinches := links.Touches, links.Pinches(); {
	case len(touches) > 0:
		d.Summary = fmt.Sprintf("it has %d bodies that touch in %s", len(bodies), r.nonManifold(touches[:1], len(touches)))
	case len(pinches) > 0:
		d.Summary = fmt.Sprintf("it has %d bodies that touch in a non-manifold vertex at %s", len(bodies), r.at(pinches[0]))
	case links.Encloses(bodies[0], bodies[1:]):
		d.Kind, d.remedy = Cavity, "use --body largest to keep the outer surface and ignore what is inside, or --body N for another"
		d.Summary = fmt.Sprintf("it has %d bodies, with an inner cavity or part in the first", len(bodies))
	}
	for _, b := range bodies[:min(len(bodies), maxPlaces)] {
		d.Places = append(d.Places, outline(b.Lo, b.Hi))
	}
	d.Summary += ": " + named(len(bodies), func(i int) string { return r.describe(bodies, i) })
	if n := len(links.Tangles); n > 0 {
		d.Summary += "; it also has " + r.nonManifold(links.Tangles[:1], n)
	}
	return r.defect(d)
}

// describe gives a body's number, place and size.
func (r *repairer) describe(bodies []repair.Body, i int) string {
	b := bodies[i]
	state := fmt.Sprintf("volume %.4g", math.Abs(b.Volume))
	if b.Open {
		state = fmt.Sprintf("area %.4g, with holes", b.Area)
	}
	return fmt.Sprintf("body %d around %s (%s, %s)", i+1, r.at(b.Centre()), format.Counted(b.Triangles, "triangle", "triangles"), state)
}

// nonManifold counts n edges and gives the place of those shown.
func (r *repairer) nonManifold(shown [][2]mesh.Vec, n int) string {
	where := " at "
	if n > len(shown) {
		where = ", one at "
	}
	return format.Counted(n, "non-manifold edge", "non-manifold edges") + where + r.middles(shown)
}

func (r *repairer) middles(edges [][2]mesh.Vec) string {
	return named(len(edges), func(i int) string { return r.at(edges[i][0].Lerp(edges[i][1], 0.5)) })
}

func (r *repairer) edgeDefect(d Defect, edges [][2]mesh.Vec) *Defect {
	d.Count = len(edges)
	for _, e := range edges[:min(len(edges), maxPlaces)] {
		d.Places = append(d.Places, e[:])
	}
	return r.defect(d)
}

func (r *repairer) askTangles(edges [][2]mesh.Vec) *Defect {
	return r.edgeDefect(Defect{
		Kind: NonManifold, Summary: "more than two triangles meet in " + r.nonManifold(edges, len(edges)),
		remedy: "use --wrap to build one surface round it; or in your CAD program or mesh editor, remove inner walls, " +
			"and thicken or part the model where it touches itself",
	}, edges)
}

func (r *repairer) askClashes(edges [][2]mesh.Vec) *Defect {
	return r.edgeDefect(Defect{
		Kind: OneSided, Summary: "the surface is not orientable: like a Möbius strip, its inside meets its outside at " + r.middles(edges),
		remedy: "use --wrap to build one surface round it, or remesh it in a mesh editor",
	}, edges)
}

func (r *repairer) askVolume() *Defect {
	lo, hi := mesh.Bounds(r.Points)
	return r.defect(Defect{
		Kind: OneSided, Count: 1, Places: [][]mesh.Vec{outline(lo, hi)},
		Summary: "the surface is a sheet that encloses no volume", remedy: "give it a thickness (Blender: Solidify)",
	})
}
