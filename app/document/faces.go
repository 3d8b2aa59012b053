package document

import (
	"context"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"

	"loopcube/core"
	"loopcube/core/hexmesh"
	"loopcube/core/mesh"
)

// SetHex changes what is wished of the hex mesh. Wishes for faces that no longer exist are dropped, as
// those of the box are when the inside is meshed again. Wishes that conflict change nothing.
type SetHex struct{ Settings core.HexSettings }

func (a SetHex) apply(d *Document) {
	settings := a.Settings.Clone()
	d.change("Change the hex settings", func(ctx context.Context, s *State) (*State, error) { return s.withHex(ctx, settings) })
}

func (s *State) withHex(ctx context.Context, settings core.HexSettings) (*State, error) {
	if reflect.DeepEqual(settings, *s.Hex) {
		return nil, nil
	}
	faces, err := s.faces(ctx, settings)
	if err != nil {
		return nil, err
	}
	gone := func(face string) bool { return face != core.AllFaces && !slices.Contains(faces, face) }
	maps.DeleteFunc(settings.Sizes, func(face string, size float64) bool { return size == 0 || gone(face) })
	maps.DeleteFunc(settings.Layers, func(face string, n int) bool { return n == 0 && settings.Layers[core.AllFaces] == 0 || gone(face) })
	maps.DeleteFunc(settings.Across, func(face string, n int) bool { return n == 0 || gone(face) })
	maps.DeleteFunc(settings.Types, func(face string, kind hexmesh.PatchType) bool { return kind == "" || gone(face) })
	settings.Periodic = slices.DeleteFunc(settings.Periodic, func(pair [2]string) bool { return gone(pair[0]) || gone(pair[1]) })
	if len(settings.Periodic) == 0 {
		settings.Periodic = nil
	}
	if len(settings.Refine) == 0 {
		settings.Refine = nil
	}
	if len(settings.Layers) == 0 {
		settings.FirstLayer, settings.Growth = 0, 0
	}
	if _, err := core.HexFaces(ctx, s.bodies(), settings); err != nil {
		return nil, err
	}
	next := *s
	if next.Hex = &settings; !slices.Equal(settings.Names, s.Hex.Names) {
		next.Findings = next.losses()
	}
	return &next, nil
}

// faces returns the names that the mesh's faces have with some settings.
func (s *State) faces(ctx context.Context, settings core.HexSettings) ([]string, error) {
	return core.HexFaces(ctx, s.bodies(), core.HexSettings{Names: settings.Names, Outside: settings.Outside})
}

// NameFace renames a face of the hex mesh that is shown. Its settings go with it. Faces of one name
// become one.
type NameFace struct{ Old, New string }

func (a NameFace) apply(d *Document) {
	v, name := d.Products().Volume, strings.TrimSpace(a.New)
	if v == nil || name == a.Old {
		return
	}
	d.change("Name a face", func(ctx context.Context, s *State) (*State, error) {
		// A face is named by a point, so that the name does not depend on the numbering of faces.
		for _, at := range pointsOn(v.Mesh, a.Old) {
			settings := s.Hex.Clone()
			settings.Names = append(settings.Names, core.FaceName{Name: name, At: at})
			faces, err := s.faces(ctx, settings)
			if err != nil {
				return nil, err
			}
			if !slices.Contains(faces, a.Old) {
				rekey(settings.Sizes, a.Old, name)
				rekey(settings.Layers, a.Old, name)
				rekey(settings.Across, a.Old, name)
				rekey(settings.Types, a.Old, name)
				for i, pair := range settings.Periodic {
					if k := slices.Index(pair[:], a.Old); k >= 0 {
						settings.Periodic[i][k] = name
					}
				}
				return s.withHex(ctx, settings)
			}
		}
		return nil, fmt.Errorf("the face %s cannot be renamed: the sides of the box, and a name that several shells share, are fixed", a.Old)
	})
}

// TypeFace gives a face of the hex mesh that is shown its type, or none. A flat case needs its front and its back
// at once, so all faces parallel to an empty one become empty with it, and cease to be with it.
type TypeFace struct {
	Face string
	Type hexmesh.PatchType
}

func (a TypeFace) apply(d *Document) {
	v := d.Products().Volume
	if v == nil {
		return
	}
	d.change("Change a face's type", func(ctx context.Context, s *State) (*State, error) {
		settings := s.Hex.Clone()
		if settings.Types == nil {
			settings.Types = map[string]hexmesh.PatchType{}
		}
		if settings.Types[a.Face] == hexmesh.PatchEmpty {
			maps.DeleteFunc(settings.Types, func(_ string, kind hexmesh.PatchType) bool { return kind == hexmesh.PatchEmpty })
		}
		if settings.Types[a.Face] = a.Type; a.Type == hexmesh.PatchEmpty {
			for _, face := range parallelFaces(v.Mesh, a.Face) {
				settings.Types[face] = a.Type
			}
		}
		return s.withHex(ctx, settings)
	})
}

// parallelFaces returns the flat faces that are parallel to one.
func parallelFaces(m *hexmesh.Mesh, name string) (faces []string) {
	const parallel = 0.9998 // the cosine of about 1°
	normal := func(quad int) mesh.Vec {
		q := m.Quads[quad]
		return m.Points[q[2]].Sub(m.Points[q[0]]).Cross(m.Points[q[3]].Sub(m.Points[q[1]])).Unit()
	}
	first := slices.Index(m.FaceOf, int32(slices.Index(m.Faces, name)))
	if first < 0 {
		return nil
	}
	meshed, slanted := make([]bool, len(m.Faces)), make([]bool, len(m.Faces))
	for q, face := range m.FaceOf {
		meshed[face], slanted[face] = true, slanted[face] || math.Abs(normal(q).Dot(normal(first))) < parallel
	}
	for face, name := range m.Faces {
		if meshed[face] && !slanted[face] {
			faces = append(faces, name)
		}
	}
	return faces
}

func rekey[T int | float64 | hexmesh.PatchType](m map[string]T, old, name string) {
	if value, ok := m[old]; ok {
		delete(m, old)
		m[name] = value
	}
}

// pointsOn returns the middles of a few quads of a face. One may be nearer to a neighbouring face of the model.
func pointsOn(m *hexmesh.Mesh, name string) (points []mesh.Vec) {
	const few = 5
	face := int32(slices.Index(m.Faces, name))
	for i, f := range m.FaceOf {
		if f == face {
			points = append(points, middle(m, i))
		}
	}
	var spread []mesh.Vec
	for i := range min(few, len(points)) {
		spread = append(spread, points[(2*i+1)*len(points)/(2*min(few, len(points)))])
	}
	return spread
}
