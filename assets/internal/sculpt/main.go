// Sculpt writes the sample shapes into a folder, as binary PLY files. The bearing needs Gmsh.
package main

import (
	"encoding/binary"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"

	"loopcube/assets"
	"loopcube/core/mesh"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: sculpt FOLDER")
	}
	for _, name := range assets.Names() {
		m, err := sculpt(name)
		if err != nil {
			log.Fatalf("%s: %v", name, err)
		}
		if err := os.WriteFile(filepath.Join(os.Args[1], name+".ply"), encode(m), 0o600); err != nil {
			log.Fatal(err)
		}
	}
}

// sculpt makes one of the samples.
func sculpt(name string) (*mesh.Mesh, error) {
	if name == "bearing" {
		return bearing()
	}
	return shapes()[name].triangulate()
}

func shapes() map[string]quads {
	return map[string]quads{"figure": figure(), "bracket": bracket(), "torus": torus(), "mug": mug()}
}

// encode uses 16-bit indices to keep the programs small; no sample has more vertices than that.
func encode(m *mesh.Mesh) []byte {
	data := fmt.Appendf(nil, `ply
format binary_little_endian 1.0
element vertex %d
property float x
property float y
property float z
element face %d
property list uchar ushort vertex_indices
end_header
`, len(m.Points), len(m.Triangles))
	for _, p := range m.Points {
		for _, x := range p {
			data = binary.LittleEndian.AppendUint32(data, math.Float32bits(float32(x)))
		}
	}
	for _, t := range m.Triangles {
		data = append(data, 3)
		for _, v := range t {
			data = binary.LittleEndian.AppendUint16(data, uint16(v))
		}
	}
	return data
}
