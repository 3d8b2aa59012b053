package project

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"math"

	"loopcube/core"
	"loopcube/core/internal/frame"
	"loopcube/core/internal/hexplan"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/part"
	"loopcube/core/primal"
)

const (
	maxHeader    = 1 << 24
	maxTriangles = 1 << 26 // leaves room to refine the largest readable mesh
	maxLoops     = 1 << 14
)

// decoder mirrors encoder. It remembers its first error and yields zeros from then on, so that
// the methods read straight down.
type decoder struct {
	data []byte
	err  error
}

func decode(payload []byte) (*Project, error) {
	d := decoder{data: payload}
	h := header{Settings: settingsOf(core.DefaultOptions())}
	d.fail(json.Unmarshal(d.bytes(d.count(1, maxHeader)), &h))
	version1 := len(h.Shells) == 0
	if version1 { // it has one shell, without faces
		h.Shells = []shellHeader{{InputVertices: h.InputVertices}}
	}
	if h.Shells[0].InputVertices == 0 || h.Shell < 0 || h.Shell >= len(h.Shells) {
		d.fail(errors.New("it has no shell in hand"))
	}
	if err := h.Hex.Validate(); !errors.As(err, new(*hexplan.LimitError)) { // limits may be newer than the file
		d.fail(err)
	}
	var shells []*Project
	for i := 0; i < len(h.Shells) && d.err == nil; i++ {
		shells = append(shells, d.shell(h.Shells[i], mesh.Frame{h.Frame[0], h.Frame[1], h.Frame[2]}, h.Settings.options()))
	}
	if len(d.data) > 0 {
		d.fail(errors.New("data follows its end"))
	}
	if d.err != nil {
		return nil, d.err
	}
	p := shells[0]
	p.Options, p.Source, p.Repairs, p.Generations, p.Evaluations = h.Settings.options(), h.Source, h.Repairs, h.Generations, h.Evaluations
	p.Hex, p.Shell, p.Others = h.Hex, h.Shell, append(p.Others, shells[1:]...)
	if p.Shells()[0].Cavity {
		return nil, errors.New("it has a cavity in no body")
	}
	if version1 && p.Segmentation != nil {
		// Its paths may have left its loops behind. Redrawing would also number the patches anew, which are tags in files.
		r := (&core.Result{Model: p.Model, Loops: p.Loops, Segmentation: p.Segmentation}).Redrawn()
		p.Model, p.Loops = r.Model, r.Loops
	}
	return p, nil
}

func (d *decoder) shell(h shellHeader, axes mesh.Frame, o core.Options) *Project {
	p, working := &Project{Body: h.Body, Cavity: h.Cavity}, &mesh.Mesh{}
	var field *core.Field
	if h.InputVertices != 0 {
		if working = d.mesh(working); working == nil {
			return nil
		}
		if h.Straight {
			field = d.field(working)
		}
		if p.Loops = d.loops(); d.below(2) == 1 {
			p.Segmentation = d.segmentation(working, axes)
		}
	}
	if len(h.Faces) > 0 || h.InputVertices == 0 {
		p.Part = d.part(working, h.Faces)
	}
	if d.err == nil && h.InputVertices != 0 {
		d.fail(p.adopt(working, field, h, axes, o))
	}
	return p
}

// adopt gives a shell the model that was read, and checks its work against that.
func (p *Project) adopt(working *mesh.Mesh, field *core.Field, h shellHeader, axes mesh.Frame, o core.Options) (err error) {
	if err = p.restore(working, h.InputVertices, axes, o); err != nil {
		return err
	}
	if p.Model = p.Model.WithField(field); p.Segmentation != nil {
		p.Segmentation.Field = field
	}
	if p.Model, err = p.Model.WithWishes(h.Wishes); err != nil {
		return err
	}
	return p.check()
}

func (d *decoder) field(base *mesh.Mesh) *core.Field {
	straight := d.mesh(base)
	if straight == nil {
		return nil
	}
	f, err := frame.New(base, straight.Points)
	d.fail(err)
	return f
}

func (d *decoder) part(base *mesh.Mesh, faces []part.Face) *part.Part {
	p := &part.Part{Mesh: d.mesh(base), Faces: faces}
	if p.Mesh == nil {
		return nil
	}
	for range p.Mesh.Triangles {
		p.FaceOf = append(p.FaceOf, int32(d.below(len(faces))))
	}
	return p
}

func (p *Project) check() error {
	structure, err := loops.Build(p.Model.Mesh, p.Loops)
	if err != nil || p.Segmentation == nil {
		return err
	}
	s := p.Segmentation
	if !structure.Valid() || len(structure.Regions) != len(s.Corners) || len(structure.Crossings) != len(s.Patches) {
		p.Segmentation = nil // it was made for other loops, and these can give their own
		return nil
	}
	return s.Validate()
}

func (d *decoder) fail(err error) {
	if d.err == nil && err != nil {
		d.data, d.err = nil, err
	}
}

func (d *decoder) int() int32 {
	v, n := binary.Varint(d.data)
	if n <= 0 || v != int64(int32(v)) {
		d.fail(errors.New("a number is missing or too large"))
		return 0
	}
	d.data = d.data[n:]
	return int32(v)
}

func (d *decoder) fill(values []int32) {
	for i := range values {
		values[i] = d.int()
	}
}

func (d *decoder) below(limit int) int {
	v := int(d.int())
	if v < 0 || v >= limit {
		d.fail(fmt.Errorf("a count or index is %d, where at most %d is possible", v, limit-1))
		return 0
	}
	return v
}

// count reads the length of a list whose items take at least size bytes each. Nothing is ever
// allocated for items that the rest of the payload could not hold.
func (d *decoder) count(size, limit int) int {
	n := d.below(limit + 1)
	if n*size > len(d.data) {
		d.fail(fmt.Errorf("it cannot hold the %d items that it claims", n))
		return 0
	}
	return n
}

// bytes takes n bytes, which count has found to be there.
func (d *decoder) bytes(n int) []byte {
	taken := d.data[:n]
	d.data = d.data[n:]
	return taken
}

// mesh returns nil after an error.
func (d *decoder) mesh(base *mesh.Mesh) *mesh.Mesh {
	shared := d.below(len(base.Points) + 1)
	added := d.count(pointSize, maxTriangles)
	planes := d.bytes(added * pointSize)
	points := make([]mesh.Vec, shared+added)
	copy(points, base.Points[:shared])
	for i := range added {
		var bits [3]uint64
		for plane := range pointSize {
			bits[plane/8] |= uint64(planes[plane*added+i]) << (plane % 8 * 8)
		}
		points[shared+i] = mesh.Vec{math.Float64frombits(bits[0]), math.Float64frombits(bits[1]), math.Float64frombits(bits[2])}
	}
	triangles := make([][3]mesh.Vertex, d.count(3, maxTriangles))
	for f := range triangles {
		for k, like := range likelyTriangle(triangles[:f], base) {
			triangles[f][k] = like + mesh.Vertex(d.int())
		}
	}
	m, err := mesh.New(points, triangles)
	if d.fail(err); d.err != nil {
		return nil
	}
	return m
}

func (d *decoder) loops() []*loops.Loop {
	var ls []*loops.Loop
	for range d.count(3, maxLoops) {
		l := &loops.Loop{Axis: mesh.Axis(d.below(3)), Pinned: d.below(2) == 1}
		l.Steps = make([]loops.Step, d.count(2, maxTriangles))
		for i := range l.Steps {
			l.Steps[i] = loops.Step{Edge: mesh.HalfEdge(d.int()), At: d.int()}
		}
		ls = append(ls, l)
	}
	return ls
}

func (d *decoder) segmentation(base *mesh.Mesh, axes mesh.Frame) *primal.Segmentation {
	m := d.mesh(base)
	if m == nil {
		return nil
	}
	s := &primal.Segmentation{Mesh: m, Frame: axes, PatchOf: make([]int32, len(m.Triangles))}
	d.fill(s.PatchOf)
	s.Corners = make([]primal.Corner, d.count(4, len(m.Points)))
	for i := range s.Corners {
		s.Corners[i].Vertex = mesh.Vertex(d.int())
		d.fill(s.Corners[i].Zone[:])
	}
	s.Paths = make([]primal.Path, d.count(6, len(m.Triangles)))
	for i := range s.Paths {
		p := primal.Path{Axis: mesh.Axis(d.below(3)), From: d.int(), To: d.int(), Left: d.int(), Right: d.int()}
		p.Vertices = make([]mesh.Vertex, d.count(1, len(m.Points)))
		for k := range p.Vertices {
			p.Vertices[k] = mesh.Vertex(d.int())
		}
		s.Paths[i] = p
	}
	s.Patches = make([]primal.Patch, d.count(9, len(m.Triangles)))
	for i := range s.Patches {
		s.Patches[i].Label = mesh.Label(d.below(6))
		d.fill(s.Patches[i].Corners[:])
		d.fill(s.Patches[i].Paths[:])
	}
	return s
}
