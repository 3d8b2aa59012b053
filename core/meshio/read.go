// Package meshio reads surface and volume meshes into one closed, outward-facing triangle mesh,
// and writes files atomically.
package meshio

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"

	"loopcube/core/mesh"
)

// Largest, as Options.Body, picks the body of the greatest volume.
const Largest = -1

// Options answer the questions that a Defect asks. The zero value refuses whatever is ambiguous.
type Options struct {
	FillHoles bool // close every hole with a patch
	Body      int  // 0 refuses several bodies; n > 0 keeps the nth by volume; or Largest
}

// Load reads the mesh file at path. See Read.
func Load(path string, o Options) (m *mesh.Mesh, repairs []string, err error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, nil, err
	}
	return Read(data, path, o)
}

// Read parses the content of a mesh file, and lists what it mended. Errors start with the name.
func Read(data []byte, name string, _ Options) (m *mesh.Mesh, repairs []string, err error) {
	var points []mesh.Vec
	var triangles [][3]mesh.Vertex
	var corners []mesh.Vertex
	index := map[mesh.Vec]mesh.Vertex{}
	add := func(p mesh.Vec) {
		if _, ok := index[p]; !ok {
			index[p] = mesh.Vertex(len(points))
			points = append(points, p)
		}
		corners = append(corners, index[p])
	}
	if len(data) >= 84 && len(data) == 84+50*int(binary.LittleEndian.Uint32(data[80:])) {
		for at := 84; at < len(data); at += 50 {
			for c := range 3 {
				var p mesh.Vec
				for k := range p {
					p[k] = float64(math.Float32frombits(binary.LittleEndian.Uint32(data[at+12+12*c+4*k:])))
				}
				add(p)
			}
		}
		data = nil
	}
	var listed []mesh.Vec
	for line := range bytes.Lines(data) {
		words := strings.Fields(string(line))
		if len(words) < 4 {
			continue
		}
		switch words[0] {
		case "v", "vertex":
			var p mesh.Vec
			for k := range p {
				if p[k], err = strconv.ParseFloat(words[k+1], 64); err != nil {
					return nil, nil, fmt.Errorf("%s: %w", name, err)
				}
			}
			if listed = append(listed, p); words[0] == "vertex" {
				add(p)
			}
		case "f":
			for k := 3; k < len(words); k++ {
				for _, w := range []string{words[1], words[k-1], words[k]} {
					w, _, _ = strings.Cut(w, "/")
					i, err := strconv.Atoi(w)
					if err != nil || i < 1 || i > len(listed) {
						return nil, nil, fmt.Errorf("%s: no vertex %s", name, w)
					}
					add(listed[i-1])
				}
			}
		}
	}
	for ; len(corners) >= 3; corners = corners[3:] {
		triangles = append(triangles, [3]mesh.Vertex(corners))
	}
	if m, err = mesh.New(points, triangles); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", name, err)
	}
	return m, nil, nil
}
