package part

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

// All stands for every face where a name is asked for. No face has it as its own.
const All = "all"

// maxListed is the number of names that an error lists.
const maxListed = 40

// Find returns the index of the face of that name, or every index for All.
// Its error lists the names that exist.
func (p *Part) Find(name string) ([]int, error) {
	var found []int
	var names []string
	for i, f := range p.Faces {
		if name == All || name == f.Name {
			found = append(found, i)
		}
		names = append(names, f.Name)
	}
	if found != nil {
		return found, nil
	}
	if len(names) > maxListed {
		names = append(names[:maxListed], fmt.Sprintf("and %d more, which `loopcube faces` lists", len(names)-maxListed))
	}
	return nil, fmt.Errorf("there is no face %q; the faces are %s", name, strings.Join(names, ", "))
}

// Nearest returns the index of the face nearest to a point, and its distance. Of several that are
// equally near, it takes the one whose centre is nearest.
func (p *Part) Nearest(at mesh.Vec) (face int, distance float64) {
	s := p.surface()
	squares := slices.Repeat([]float64{math.Inf(1)}, len(p.Faces))
	for f, i := range p.FaceOf {
		squares[i] = min(squares[i], s.On(mesh.Face(f), nearest.Vec(at)).Square)
	}
	least := slices.Min(squares)
	face = max(slices.Index(squares, least), 0)
	for i, square := range squares {
		if square <= least*(1+alike) && p.Faces[i].Centre.Dist(at) < p.Faces[face].Centre.Dist(at) {
			face = i
		}
	}
	return face, math.Sqrt(least)
}

// RenameNearest is Rename for the face nearest to a point.
func (p *Part) RenameNearest(at mesh.Vec, name string) (*Part, error) {
	renamed, err := RenameNearest([]*Part{p}, at, name)
	if err != nil {
		return nil, err
	}
	return renamed[0], nil
}

// Rename returns p with another name for one face. If a second face has that name, the two become
// one, and the faces after the renamed one move down by one index. All other names stay.
func (p *Part) Rename(face int, name string) (*Part, error) {
	switch {
	case face < 0 || face >= len(p.Faces):
		return nil, fmt.Errorf("there is no face number %d among %d", face, len(p.Faces))
	case strings.TrimSpace(name) == "":
		return nil, errors.New("a face's name cannot be empty")
	case name == All:
		return nil, fmt.Errorf("%q stands for every face; choose another name", All)
	case strings.ContainsFunc(name, func(r rune) bool { return r == '=' || unicode.IsControl(r) }):
		return nil, fmt.Errorf("the name %q holds = or a control character; choose another", name)
	}
	q := &Part{Mesh: p.Mesh, FaceOf: p.FaceOf, Faces: slices.Clone(p.Faces)}
	other := slices.IndexFunc(p.Faces, func(f Face) bool { return f.Name == name })
	if other < 0 || other == face {
		q.Faces[face].Name, q.Faces[face].Named = name, true
		return q, nil
	}
	q.Faces[other].absorb(p.Faces[face])
	q.Faces[other].Named = true
	q.Faces, q.FaceOf = slices.Delete(q.Faces, face, face+1), make([]int32, len(p.FaceOf))
	for f, i := range p.FaceOf {
		if int(i) == face {
			i = int32(other)
		}
		if int(i) > face {
			i--
		}
		q.FaceOf[f] = i
	}
	return q, nil
}

// RenameNearest renames the face that is nearest to a point, on every shell that has a piece of it.
func RenameNearest(shells []*Part, at mesh.Vec, name string) (renamed []*Part, err error) {
	old, least := "", math.Inf(1)
	for _, p := range shells {
		if face, distance := p.Nearest(at); distance < least {
			old, least = p.Faces[face].Name, distance
		}
	}
	if old == "" {
		return nil, fmt.Errorf("the point for %q needs three finite numbers", name)
	}
	renamed = slices.Clone(shells)
	for i, p := range shells {
		if face := slices.IndexFunc(p.Faces, func(f Face) bool { return f.Name == old }); face >= 0 {
			if renamed[i], err = p.Rename(face, name); err != nil {
				return nil, err
			}
		}
	}
	return renamed, nil
}
