package surfacemap

import (
	"io"

	"loopcube/core/internal/base/text"
	"loopcube/core/mesh"
)

// WriteAtlas writes the model as OBJ with texture coordinates in the unit square: one island and one group
// per face of the polycube, all at one scale and on one grid.
func (m *Map) WriteAtlas(w io.Writer) error {
	out := text.NewWriter(w)
	tiles, side := m.pack()
	out.Printf("# The texture is %d quads wide and high.\n", side)
	writePoints(out, m.Mesh.Points)
	count := 0
	for i, island := range m.islands() {
		t, number := tiles[i], map[mesh.Vertex]int{}
		out.Printf("g island%d\n", i)
		for _, f := range island {
			corners := m.Mesh.Triangles[f]
			for k, uv := range m.UV(f) {
				if number[corners[k]] == 0 {
					count++
					number[corners[k]] = count
					out.Printf("vt %v %v\n", (uv[0]+float64(t.at[0]-t.low[0]))/float64(side), (uv[1]+float64(t.at[1]-t.low[1]))/float64(side))
				}
			}
			a, b, c := corners[0], corners[1], corners[2]
			out.Printf("f %d/%d %d/%d %d/%d\n", a+1, number[a], b+1, number[b], c+1, number[c])
		}
	}
	return out.Flush()
}

// WritePolycube writes the surface in the shape of its polycube as OBJ. Vertex i is the image of the
// atlas's vertex i, and the triangles are the atlas's.
func (m *Map) WritePolycube(w io.Writer) error {
	out := text.NewWriter(w)
	writePoints(out, m.Points)
	for i, island := range m.islands() {
		out.Printf("g island%d\n", i)
		for _, f := range island {
			t := m.Mesh.Triangles[f]
			out.Printf("f %d %d %d\n", t[0]+1, t[1]+1, t[2]+1)
		}
	}
	return out.Flush()
}

// WriteOBJ writes the quads as OBJ.
func (q *QuadMesh) WriteOBJ(w io.Writer) error {
	out := text.NewWriter(w)
	writePoints(out, q.Points)
	for _, c := range q.Quads {
		if out.Failed() {
			break
		}
		out.Printf("f %d %d %d %d\n", c[0]+1, c[1]+1, c[2]+1, c[3]+1)
	}
	return out.Flush()
}

func writePoints(out *text.Writer, points []mesh.Vec) {
	for _, p := range points {
		if out.Failed() {
			return
		}
		out.Printf("v %v %v %v\n", p[0], p[1], p[2])
	}
}
