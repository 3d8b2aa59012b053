package meshio

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"loopcube/core/mesh"
	"loopcube/core/meshio/internal/cad"
	"loopcube/core/meshio/internal/format"
	"loopcube/core/part"
)

// nameBodies turns shells into parts, with the names that the file gives their triangles.
func nameBodies(solids [][]shell, soup *format.Soup, areas cad.Areas) []Body {
	var meshes []*mesh.Mesh
	var names [][]string
	for _, s := range slices.Concat(solids...) {
		meshes, names = append(meshes, s.Mesh), append(names, faceNames(s, soup))
	}
	if areas != nil {
		numberCADFaces(meshes, names, areas)
	}
	parts := part.NewAll(meshes, names)
	bodies, taken := make([]Body, len(solids)), map[string]bool{}
	for i, shells := range solids {
		name, _ := commonName(shells[0], soup, object)
		if outer := parts[0].Faces; name == "" && len(outer) == 1 && outer[0].Named {
			name = outer[0].Name
		}
		for name = cmp.Or(name, fmt.Sprint("body", i+1)); taken[name]; {
			name = fmt.Sprint(name, "_", i+1)
		}
		bodies[i], parts, taken[name] = Body{Name: name, Shells: parts[:len(shells):len(shells)]}, parts[len(shells):], true
	}
	return bodies
}

func group(l format.Label) string    { return l.Group }
func material(l format.Label) string { return l.Material }
func object(l format.Label) string   { return l.Object }

// commonName returns the name of one kind that all of a shell's triangles have, if they agree.
func commonName(s shell, soup *format.Soup, kind func(format.Label) string) (name string, agree bool) {
	seen := false
	for _, f := range s.origin {
		if f < 0 {
			continue
		}
		if own := kind(soup.Label(f)); !seen {
			name, seen = own, true
		} else if own != name {
			return "", false
		}
	}
	return name, true
}

// faceNames returns each triangle's name: of the first kind that divides the shell, or else its
// group. Materials and objects that cover a whole shell say nothing about its faces.
func faceNames(s shell, soup *format.Soup) []string {
	kind := group
	for _, k := range []func(format.Label) string{group, material, object} {
		if _, agree := commonName(s, soup, k); !agree {
			kind = k
			break
		}
	}
	names, taken := make([]string, len(s.origin)), map[string]bool{}
	for f, origin := range s.origin {
		if origin >= 0 {
			if names[f] = kind(soup.Label(origin)); f == 0 || names[f] != names[f-1] {
				taken[names[f]] = true
			}
		}
	}
	for f, origin := range s.origin {
		if origin < 0 && origin != unasked {
			for names[f] = fmt.Sprint("opening", -origin); taken[names[f]]; {
				names[f] += "_"
			}
		}
	}
	return names
}

// numberCADFaces replaces the stand-ins for CAD faces without a name. If sharp curves alone give the
// same faces, they need none. Otherwise, as where a fillet joins two, they get theirs by falling area.
func numberCADFaces(meshes []*mesh.Mesh, names [][]string, areas cad.Areas) {
	seen, plain := map[string]bool{}, make([][]string, len(names))
	var unnamed []string
	for i := range meshes {
		plain[i] = slices.Clone(names[i])
		for f, name := range names[i] {
			if strings.HasPrefix(name, cad.Unnamed) {
				if !seen[name] {
					unnamed = append(unnamed, name)
				}
				plain[i][f], seen[name] = "", true
			}
		}
	}
	if sameFaces(part.NewAll(meshes, plain), names) {
		copy(names, plain)
		return
	}
	const alike = 1e-3 // equal faces keep the file's order
	slices.SortStableFunc(unnamed, func(a, b string) int { return int(math.Log(areas[b]/areas[a]) / alike) })
	numbered := map[string]string{}
	for rank, name := range unnamed {
		numbered[name] = fmt.Sprint("face", rank+1)
	}
	for _, list := range names {
		for f, name := range list {
			list[f] = cmp.Or(numbered[name], name)
		}
	}
}

// sameFaces reports whether the faces of the parts are those that the names give, none joined and none split.
func sameFaces(parts []*part.Part, names [][]string) bool {
	for i, p := range parts {
		nameOf, distinct := make([]string, len(p.Faces)), map[string]bool{}
		for f, face := range p.FaceOf {
			name := names[i][f]
			if nameOf[face] == name {
				continue
			}
			if nameOf[face] != "" || distinct[name] {
				return false
			}
			nameOf[face], distinct[name] = name, true
		}
	}
	return true
}
