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

// shell is a mended surface with outward normals, and each triangle's repair.Surface.Origin.
type shell struct {
	*mesh.Mesh
	origin  []int32
	crosses []int // the shells that it passes through

	// What nest goes by.
	object string
	volume float64
	box    [2]mesh.Vec
}

// solids returns the bodies that the options ask for, each as its outer shell and then its cavities.
func (r *repairer) solids(ctx context.Context) ([][]shell, error) {
	r.nested = true
	m, err := r.single()
	if err == nil {
		return [][]shell{{{Mesh: m, origin: r.Origin}}}, nil
	}
	several, ok := errors.AsType[*severalBodies](err)
	if !ok {
		return nil, err
	}
	shells, err := r.eachBody(several.links, several.bodies)
	if err == nil {
		r.findCrossings(ctx, shells)
		if solids := nest(shells); r.Body == All || len(solids) == 1 {
			return solids, nil
		}
	}
	if d, ok := errors.AsType[*Defect](err); r.Body == All || ok && d.Kind == Holes && several.bodies[0].Open {
		return nil, err
	}
	return nil, r.askBodies(several.links, several.bodies)
}

// severalBodies ends the repair of a single body, for a caller that can take more.
type severalBodies struct {
	links  *repair.Links
	bodies []repair.Body
}

func (*severalBodies) Error() string { return "it has several bodies" }

// eachBody mends the bodies one by one.
func (r *repairer) eachBody(links *repair.Links, bodies []repair.Body) ([]shell, error) {
	var shells []shell
	for i, s := range links.Split(bodies) {
		s.Tally = r.Tally
		one := &repairer{Surface: s, Options: Options{FillHoles: r.FillHoles, Body: Largest}}
		m, err := one.closed()
		if err == nil {
			m, err = one.outward(m) // a cavity's normals rightly point inward, so this is not listed
		}
		if d, ok := errors.AsType[*Defect](err); ok {
			d.Summary = fmt.Sprintf("in body %d of %d, %s", i+1, len(bodies), d.Summary)
		}
		if err != nil {
			return nil, err
		}
		own := shell{Mesh: m, origin: one.Origin}
		own.object, _ = commonName(own, &r.Soup, object)
		r.Tally, shells = one.Tally, append(shells, own)
	}
	r.noteTally()
	return shells, nil
}

// findCrossings warns where the shells pass through themselves or each other.
func (r *repairer) findCrossings(ctx context.Context, shells []shell) {
	r.searched = true
	var all nearest.Surface
	var shellOf []int
	for i, s := range shells {
		first := mesh.Vertex(len(all.Points) / 3)
		all.Points = append(all.Points, nearest.Flatten(s.Points)...)
		for _, t := range s.Triangles {
			all.Triangles, shellOf = append(all.Triangles, [3]mesh.Vertex{first + t[0], first + t[1], first + t[2]}), append(shellOf, i)
		}
	}
	crossings := nearest.NewTree(all, nil).Crossings(ctx)
	pairOf := func(c nearest.Crossing) [2]int {
		a, b := shellOf[c.Faces[0]], shellOf[c.Faces[1]]
		return [2]int{min(a, b), max(a, b)}
	}
	what, overlap := "the surface passes through itself", map[[2]int]bool{}
	for _, c := range crossings {
		a, b := shellOf[c.Faces[0]], shellOf[c.Faces[1]]
		if a != b && !slices.Contains(shells[a].crosses, b) {
			shells[a].crosses, shells[b].crosses = append(shells[a].crosses, b), append(shells[b].crosses, a)
		}
		if a == b {
			overlap[pairOf(c)] = true
		} else if r.Sag == 0 || !inContact(all, c, r.Sag) {
			overlap[pairOf(c)], what = true, "its bodies overlap"
		}
	}
	if r.crossings = slices.DeleteFunc(crossings, func(c nearest.Crossing) bool { return !overlap[pairOf(c)] }); len(r.crossings) == 0 {
		return
	}
	var places [][2]mesh.Vec // the first few that are well apart
	for _, c := range r.crossings {
		if len(places) < maxNamed && !slices.ContainsFunc(places, func(p [2]mesh.Vec) bool { return p[0].Dist(c.Ends[0]) < r.Size/10 }) {
			places = append(places, c.Ends)
		}
	}
	remedy := ", and --wrap builds a surface that does not"
	if r.Wrap {
		remedy = ""
	}
	r.Warnings = append(r.Warnings, fmt.Sprintf("%s: %s, as at %s; cells may overlap there%s",
		what, format.Counted(len(r.crossings), "pair of triangles crosses", "pairs of triangles cross"), r.middles(places), remedy))
}

// inContact reports whether two triangles may cross only because each is off its exact surface by up to sag, as
// those of a pin and of the bore that it fits are: they face each other, or the crossing runs along a side of one.
func inContact(s nearest.Surface, c nearest.Crossing, sag float64) bool {
	const facing = 0.97 // the cosine of the most that a surface turns between two triangles
	middle := c.Ends[0].Lerp(c.Ends[1], 0.5)
	var normals [2]mesh.Vec
	for i, f := range c.Faces {
		at := func(k int) mesh.Vec { return mesh.Vec(s.Points[3*s.Triangles[f][k%3]:]) }
		normals[i] = at(1).Sub(at(0)).Cross(at(2).Sub(at(0))).Unit()
		for k := range 3 {
			if middle.Sub(at(k)).Cross(at(k+1).Sub(at(k)).Unit()).Len() < sag {
				return true
			}
		}
	}
	return math.Abs(normals[0].Dot(normals[1])) > facing
}

// nest gives each shell that lies directly inside a solid to that solid, as a cavity. A shell inside
// a cavity is a solid again, and so is one that fills it. The file's normals have no say: programs disagree about them.
func nest(shells []shell) [][]shell {
	order := make([]int, len(shells))
	for i, s := range shells {
		order[i], shells[i].volume = i, s.Volume()
		shells[i].box[0], shells[i].box[1] = mesh.Bounds(s.Points)
	}
	const rounding = 1e-4 // equal bodies keep their order
	slices.SortStableFunc(order, func(a, b int) int { return int(math.Log(shells[b].volume/shells[a].volume) / rounding) })
	var solids [][]shell
	solidOf := make([]int, len(shells)) // of an outer shell; -1 for a cavity
	for k, i := range order {
		around := -1
		for _, j := range slices.Backward(order[:k]) {
			if within(shells[i].box, shells[j].box) && !slices.Contains(shells[i].crosses, j) && encloses(shells[j].Mesh, shells[i].Mesh) {
				around = solidOf[j]
				break
			}
		}
		if around >= 0 {
			// Of a cavity and the insert that fills it, the cavity is the one that the file gives to the solid.
			solid := solids[around]
			if c := 1 + slices.IndexFunc(solid[1:], shells[i].coincides); c > 0 {
				if shells[i].object == solid[0].object && solid[c].object != solid[0].object {
					shells[i], solid[c] = solid[c], shells[i]
				}
				around = -1
			}
		}
		if around >= 0 {
			solidOf[i], solids[around] = -1, append(solids[around], shells[i])
		} else {
			solidOf[i], solids = len(solids), append(solids, []shell{shells[i]})
		}
	}
	return solids
}

// coincides reports whether two shells have the same box and volume, as two triangulations of one surface do.
func (s shell) coincides(other shell) bool {
	const tolerance = 0.01
	if math.Abs(s.volume/other.volume-1) > tolerance {
		return false
	}
	return max(s.box[0].Dist(other.box[0]), s.box[1].Dist(other.box[1])) < tolerance*s.box[0].Dist(s.box[1])
}

func within(inner, outer [2]mesh.Vec) bool {
	below, above := inner[0].Sub(outer[0]), outer[1].Sub(inner[1])
	return min(slices.Min(below[:]), slices.Min(above[:])) > 0
}

// encloses tests a few vertices, since one might be where the two surfaces touch.
func encloses(outer, inner *mesh.Mesh) bool {
	const tested = 4
	for k := range tested {
		if repair.Winding(outer.Points, outer.Triangles, inner.Points[k*len(inner.Points)/tested]) < 0.75 {
			return false
		}
	}
	return true
}
