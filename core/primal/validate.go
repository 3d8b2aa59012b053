package primal

import (
	"errors"
	"fmt"
	"math"

	"loopcube/core/mesh"
)

// Validate returns the first reason why s is no polycube segmentation, or nil. It trusts no field,
// never panics, takes linear time, and shares no code with the construction of segmentations.
//
// It guarantees a closed surface with outward normals and no zero-area triangle; paths that are
// simple, meet only in corners and are exactly the borders between patches; patches that are disks
// with their four paths in order; and that a polycube with these faces, labels and zones exists.
func (s *Segmentation) Validate() error {
	if s == nil || s.Mesh == nil {
		return errors.New("invalid segmentation: it has no mesh")
	}
	v := validator{s: s}
	for _, check := range []func() error{
		v.surface, v.frame, v.indices, v.sides, v.directions, v.zones, v.paths, v.disks,
	} {
		if err := check(); err != nil {
			return fmt.Errorf("invalid segmentation: %w", err)
		}
	}
	return nil
}

// validator holds the checks of Validate. Each relies on those before it.
type validator struct {
	s *Segmentation
	m *mesh.Mesh // s.Mesh, linked anew
}

func (v *validator) surface() (err error) {
	if v.m, err = mesh.New(v.s.Mesh.Points, v.s.Mesh.Triangles); err != nil {
		return err
	}
	for f := range mesh.Face(len(v.m.Triangles)) {
		if v.m.AreaNormal(f) == (mesh.Vec{}) {
			return fmt.Errorf("triangle %d has no area", f)
		}
	}
	if !(v.m.Volume() > 0) {
		return errors.New("the normals point inward")
	}
	return nil
}

func (v *validator) frame() error {
	f := v.s.Frame
	for a := range f {
		if !(math.Abs(f[a].Len()-1) < 1e-6 && f[a].Cross(f[(a+1)%3]).Dist(f[(a+2)%3]) < 1e-6) {
			return errors.New("the frame is no rotation")
		}
	}
	return nil
}

func (v *validator) indices() error {
	s := v.s
	within := func(n int, indices ...int32) bool {
		for _, i := range indices {
			if i < 0 || int(i) >= n {
				return false
			}
		}
		return true
	}
	if len(s.PatchOf) != len(v.m.Triangles) || !within(len(s.Patches), s.PatchOf...) {
		return errors.New("not every triangle has a patch")
	}
	for i, c := range s.Corners {
		if !within(len(v.m.Points), int32(c.Vertex)) || !within(len(s.Corners), c.Zone[:]...) {
			return fmt.Errorf("corner %d names a missing vertex or zone", i)
		}
	}
	for i, p := range s.Paths {
		if p.Axis > mesh.Z || !within(len(s.Corners), p.From, p.To) || !within(len(s.Patches), p.Left, p.Right) {
			return fmt.Errorf("path %d names a missing axis, corner or patch", i)
		}
		for _, at := range p.Vertices {
			if !within(len(v.m.Points), int32(at)) {
				return fmt.Errorf("path %d names a missing vertex", i)
			}
		}
	}
	for i, p := range s.Patches {
		if p.Label > 5 || !within(len(s.Corners), p.Corners[:]...) || !within(len(s.Paths), p.Paths[:]...) {
			return fmt.Errorf("patch %d names a missing label, corner or path", i)
		}
	}
	return nil
}

// paths requires that the paths are disjoint and are exactly the borders between patches.
func (v *validator) paths() error {
	s, m := v.s, v.m
	taken := make([]bool, len(m.Points))
	for i, c := range s.Corners {
		if taken[c.Vertex] {
			return fmt.Errorf("corner %d shares its vertex with another", i)
		}
		taken[c.Vertex] = true
	}
	border := 0
	for h := range mesh.HalfEdge(3 * len(m.Triangles)) {
		if s.PatchOf[h.Face()] < s.PatchOf[m.Twin(h).Face()] {
			border++
		}
	}
	for i, p := range s.Paths {
		if err := v.walk(p, taken); err != nil {
			return fmt.Errorf("path %d %w", i, err)
		}
		border -= len(p.Vertices) - 1
	}
	if border != 0 {
		return fmt.Errorf("%d edges between patches lie on no path", border)
	}
	return nil
}

func (v *validator) walk(p Path, taken []bool) error {
	s, m, last := v.s, v.m, len(p.Vertices)-1
	if last < 1 || p.Vertices[0] != s.Corners[p.From].Vertex || p.Vertices[last] != s.Corners[p.To].Vertex {
		return errors.New("does not join its corners")
	}
	for k, to := range p.Vertices[1:] {
		if k+1 < last && taken[to] {
			return fmt.Errorf("touches itself, a corner or another path at vertex %d", to)
		}
		taken[to] = true
		h := m.Between(p.Vertices[k], to)
		if h < 0 {
			return fmt.Errorf("leaves the mesh's edges before vertex %d", to)
		}
		if s.PatchOf[h.Face()] != p.Left || s.PatchOf[m.Twin(h).Face()] != p.Right {
			return fmt.Errorf("does not run between its patches before vertex %d", to)
		}
	}
	return nil
}

// disks requires that each patch is in one piece. Its rim is one simple cycle by now, so its Euler
// characteristic is at most 1, and the sum is right only if every patch is a disk.
func (v *validator) disks() error {
	s, m := v.s, v.m
	reached, found := make([]bool, len(m.Triangles)), make([]bool, len(s.Patches))
	var stack []mesh.Face
	for seed, patch := range s.PatchOf {
		if reached[seed] {
			continue
		}
		if found[patch] {
			return fmt.Errorf("patch %d is in pieces", patch)
		}
		found[patch], reached[seed] = true, true
		for stack = append(stack, mesh.Face(seed)); len(stack) > 0; {
			f := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for k := range 3 {
				if g := m.Twin(f.HalfEdge(k)).Face(); !reached[g] && s.PatchOf[g] == patch {
					reached[g] = true
					stack = append(stack, g)
				}
			}
		}
	}
	if euler := len(s.Corners) - len(s.Paths) + len(s.Patches); euler != 2-2*m.Genus() {
		return fmt.Errorf("a patch is no disk: the surface has genus %d, the polycube %d", m.Genus(), (2-euler)/2)
	}
	return nil
}
