package format

import (
	"context"
	"io"
	"slices"

	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/internal/base/atomicfile"
	"loopcube/core/mesh"
)

// FoamFiles are the names of the files of a polyMesh. The zones are written even if there are none, so that those
// of an earlier mesh do not stay.
var FoamFiles = []string{"points", "faces", "owner", "neighbour", "boundary", "cellZones"}

// foam is a mesh in OpenFOAM's order: the inner faces by owner and then by neighbour, then those of each patch.
// A face belongs to the lower of its two cells, and looks out of it.
type foam struct {
	*Mesh
	faces      []volume.Side
	neighbours []int32
	patches    [][]int32
	cyclic     []match
	first      map[volume.Side]int32 // the vertex that a face of a cyclic patch begins with, to match its partner
}

// Foam returns the files of the polyMesh folder for linear cells.
func Foam(ctx context.Context, m *Mesh, binary bool) ([]atomicfile.File, error) {
	under, err := m.Under()
	if err != nil {
		return nil, err
	}
	f := foam{Mesh: m, patches: members(m.GroupOf, len(m.Groups))}
	if f.cyclic, err = m.matches(under); err != nil {
		return nil, err
	}
	f.orderCyclicFaces(under)
	f.orderInnerFaces()
	for _, quad := range slices.Concat(f.patches...) {
		f.faces = append(f.faces, under[quad])
	}
	faceClass := "faceList"
	if binary {
		faceClass = "faceCompactList"
	}
	classes := []string{"vectorField", faceClass, "labelList", "labelList", "polyBoundaryMesh", "regIOobject"}
	bodies := []func(*out){f.points, f.corners, f.owner, f.neighbour, f.boundary, f.zones}
	files := make([]atomicfile.File, len(FoamFiles))
	for i, name := range FoamFiles {
		files[i] = atomicfile.File{Name: name, Write: func(w io.Writer) error {
			o := &out{ctx: ctx, w: w, binary: binary && name != "boundary" && name != "cellZones"}
			f.header(o, classes[i], name)
			bodies[i](o)
			return o.flush()
		}}
	}
	return files, ctx.Err()
}

func (f *foam) orderCyclicFaces(under []volume.Side) {
	f.first = map[volume.Side]int32{}
	for _, x := range f.cyclic {
		f.patches[x.groups[1]] = x.quads[1]
		for i, q := range x.quads[0] {
			f.first[under[x.quads[1][i]]] = x.partner[f.Quad(under[q])[0]]
		}
	}
}

// face returns the corners of the ith face.
func (f *foam) face(i int) [4]int32 {
	q := f.Quad(f.faces[i])
	if v, cyclic := f.first[f.faces[i]]; cyclic {
		k := slices.Index(q[:], v)
		return [4]int32{q[k], q[(k+1)%4], q[(k+2)%4], q[(k+3)%4]}
	}
	return q
}

func (f *foam) orderInnerFaces() {
	across := f.Across()
	inner := (len(across) - len(f.Quads)) / 2
	f.faces, f.neighbours = make([]volume.Side, 0, inner+len(f.Quads)), make([]int32, 0, inner)
	for c := range f.Cells {
		beyond := [6]volume.Side(across[6*c:])
		slices.Sort(beyond[:])
		for _, s := range beyond {
			if s != volume.None && s.Cell() > c {
				f.faces, f.neighbours = append(f.faces, across[s]), append(f.neighbours, int32(s.Cell()))
			}
		}
	}
}

func (f *foam) header(o *out, class, object string) {
	encoding := "ascii"
	if o.binary {
		encoding = "binary"
	}
	o.printf("FoamFile\n{\n    version 2.0;\n    format %s;\n    arch \"LSB;label=32;scalar=64\";\n    class %s;\n", encoding, class)
	if class == "labelList" {
		o.printf("    note \"nPoints:%d nCells:%d nFaces:%d nInternalFaces:%d\";\n", len(f.Points), len(f.Cells), len(f.faces), len(f.neighbours))
	}
	o.printf("    location \"constant/polyMesh\";\n    object %s;\n}\n\n", object)
}

func foamList(o *out, n int, row func(o *out, i int)) {
	if o.binary && n == 0 {
		o.text("0\n") // an empty binary list has no brackets
		return
	}
	o.printf("%d\n(", n)
	if !o.binary {
		o.text("\n")
	}
	o.rows(n, row)
	o.text(")\n")
}

func (f *foam) points(o *out) {
	foamList(o, len(f.Points), func(o *out, v int) {
		if o.binary {
			o.point(f.Points[v])
			return
		}
		o.text("(")
		o.point(f.Points[v])
		o.close(')')
	})
}

func (f *foam) corners(o *out) {
	if o.binary {
		foamList(o, len(f.faces)+1, func(o *out, i int) { o.ints(int32(4 * i)) })
		foamList(o, 4*len(f.faces), func(o *out, i int) { o.ints(f.face(i / 4)[i%4]) })
		return
	}
	foamList(o, len(f.faces), func(o *out, i int) {
		q := f.face(i)
		o.text("4(")
		o.indices(q[:], 0)
		o.close(')')
	})
}

func (f *foam) owner(o *out) {
	foamList(o, len(f.faces), func(o *out, i int) { o.ints(int32(f.faces[i].Cell())) })
}

func (f *foam) neighbour(o *out) {
	foamList(o, len(f.neighbours), func(o *out, i int) { o.ints(f.neighbours[i]) })
}

func (f *foam) boundary(o *out) {
	names, _ := f.names(FoamNames)
	used, starts := f.usedGroups(), []int{len(f.neighbours)}
	for i, g := range used {
		starts = append(starts, starts[i]+len(f.patches[g]))
	}
	foamList(o, len(used), func(o *out, i int) {
		g, kind := used[i], "patch"
		if f.Types != nil {
			kind = f.Types[g]
		}
		o.printf("%s\n{\n    type %s;\n    nFaces %d;\n    startFace %d;\n", names[g], kind, len(f.patches[g]), starts[i])
		for _, x := range f.cyclic {
			if k := slices.Index(x.groups[:], g); k >= 0 {
				o.printf("    neighbourPatch %s;\n", names[x.groups[1-k]])
				transform(o, x.motion, k == 1)
			}
		}
		o.text("}")
	})
}

// transform writes how a cyclic patch is taken onto its neighbour: by a motion, or back.
func transform(o *out, m motion, back bool) {
	vector := func(key string, v mesh.Vec) { o.printf("    %s (%v %v %v);\n", key, v[0], v[1], v[2]) }
	if axis, centre, turns := m.axis(); turns {
		o.text("    transform rotational;\n")
		vector("rotationAxis", axis)
		vector("rotationCentre", centre)
		return
	}
	if back {
		m.from, m.to = m.to, m.from
	}
	o.text("    transform translational;\n")
	vector("separationVector", m.to.Sub(m.from))
}

func (f *foam) zones(o *out) {
	_, names := f.names(FoamNames)
	o.printf("%d\n(\n", len(names))
	for b, cells := range members(f.BodyOf, len(names)) {
		o.printf("%s\n{\ntype cellZone;\ncellLabels List<label> ", names[b])
		foamList(o, len(cells), func(o *out, i int) { o.ints(cells[i]) })
		o.text(";\n}\n")
	}
	o.text(")\n")
}
