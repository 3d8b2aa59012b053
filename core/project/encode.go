package project

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"math"

	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// encoder appends the payload. Integers are zigzag varints, and indices are mostly differences
// from a likely value, which deflate packs well.
type encoder struct{ data []byte }

func encode(p *Project) ([]byte, error) {
	m, shells := p.Model, append([]*Project{p}, p.Others...)
	h := header{
		Source: p.Source, Repairs: p.Repairs, InputVertices: m.InputVertices,
		Frame:       [3][3]float64{m.Frame[0], m.Frame[1], m.Frame[2]},
		Generations: p.Generations, Evaluations: p.Evaluations, Settings: settingsOf(p.Options),
		Hex: p.Hex, Shell: p.Shell,
	}
	if p.Shell < 0 || p.Shell >= len(shells) {
		return nil, fmt.Errorf("the shell in hand is number %d of %d", p.Shell, len(shells))
	}
	for _, shell := range shells {
		switch {
		case shell == nil || shell.Model == nil && shell.Part == nil:
			return nil, errors.New("a shell of the project has no mesh")
		case shell.Model != nil && shell.Model.Frame != m.Frame:
			return nil, errors.New("the shells of the project have different axes")
		case len(shell.Loops) > maxLoops:
			return nil, fmt.Errorf("the project has %d loops, and the limit is %d", len(shell.Loops), maxLoops)
		}
		h.Shells = append(h.Shells, shellHeaderOf(shell))
	}
	text, err := json.Marshal(h)
	if err != nil {
		return nil, err
	}
	e := encoder{make([]byte, 0, 24*len(m.Mesh.Triangles))}
	e.count(len(text))
	e.data = append(e.data, text...)
	for _, shell := range shells {
		e.shell(shell)
	}
	return e.data, nil
}

func (e *encoder) shell(p *Project) {
	base := &mesh.Mesh{}
	if p.Model != nil {
		e.mesh(p.Model.Mesh, base)
		base = p.Model.Mesh
		if p.Model.Field != nil {
			e.mesh(p.Model.Field.Straighten(base), base)
		}
		e.loops(p.Loops)
		if e.flag(p.Segmentation != nil); p.Segmentation != nil {
			e.segmentation(p.Segmentation, base)
		}
	}
	if p.Part != nil {
		e.mesh(p.Part.Mesh, base)
		e.ints(p.Part.FaceOf...)
	}
}

func (e *encoder) ints(values ...int32) {
	for _, v := range values {
		e.data = binary.AppendVarint(e.data, int64(v))
	}
}

func (e *encoder) count(n int) { e.ints(int32(n)) }

func (e *encoder) flag(set bool) {
	if set {
		e.ints(1)
	} else {
		e.ints(0)
	}
}

// mesh writes m as a change to base, so that a refined copy costs little.
func (e *encoder) mesh(m, base *mesh.Mesh) {
	shared := 0
	for shared < min(len(m.Points), len(base.Points)) && m.Points[shared] == base.Points[shared] {
		shared++
	}
	e.count(shared)
	e.count(len(m.Points) - shared)
	// Byte by byte across all points: exponents are alike, and low bytes are often zero.
	for plane := range pointSize {
		for _, p := range m.Points[shared:] {
			e.data = append(e.data, byte(math.Float64bits(p[plane/8])>>(plane%8*8)))
		}
	}
	e.count(len(m.Triangles))
	for f, t := range m.Triangles {
		like := likelyTriangle(m.Triangles[:f], base)
		e.ints(int32(t[0]-like[0]), int32(t[1]-like[1]), int32(t[2]-like[2]))
	}
}

const pointSize = 3 * 8

// likelyTriangle guesses the triangle that follows those before it.
func likelyTriangle(before [][3]mesh.Vertex, base *mesh.Mesh) [3]mesh.Vertex {
	switch f := len(before); {
	case f < len(base.Triangles):
		return base.Triangles[f]
	case f > 0:
		return before[f-1]
	}
	return [3]mesh.Vertex{}
}

func (e *encoder) loops(ls []*loops.Loop) {
	e.count(len(ls))
	for _, l := range ls {
		e.ints(int32(l.Axis))
		e.flag(l.Pinned)
		e.count(len(l.Steps))
		for _, s := range l.Steps {
			e.ints(int32(s.Edge), s.At)
		}
	}
}

func (e *encoder) segmentation(s *primal.Segmentation, base *mesh.Mesh) {
	e.mesh(s.Mesh, base)
	e.ints(s.PatchOf...)
	e.count(len(s.Corners))
	for _, c := range s.Corners {
		e.ints(int32(c.Vertex), c.Zone[0], c.Zone[1], c.Zone[2])
	}
	e.count(len(s.Paths))
	for _, p := range s.Paths {
		e.ints(int32(p.Axis), p.From, p.To, p.Left, p.Right)
		e.count(len(p.Vertices))
		for _, v := range p.Vertices {
			e.ints(int32(v))
		}
	}
	e.count(len(s.Patches))
	for _, p := range s.Patches {
		e.ints(int32(p.Label))
		e.ints(p.Corners[:]...)
		e.ints(p.Paths[:]...)
	}
}
