package hexmesh

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"loopcube/core/internal/text"
)

// Format is a file format for hex meshes. In each, a boundary quad is tagged with its patch plus 1,
// because solvers read 0 as no tag.
type Format string

// The formats, by their file extensions.
const (
	Medit Format = ".mesh"
	VTU   Format = ".vtu"
	Gmsh  Format = ".msh"
)

// FormatOf returns the format that a file's extension names.
func FormatOf(path string) (Format, error) {
	switch f := Format(strings.ToLower(filepath.Ext(path))); f {
	case Medit, VTU, Gmsh:
		return f, nil
	default:
		return "", fmt.Errorf("cannot tell a hex format from the name %q: end it in .mesh (Medit), .vtu (VTK) or .msh (Gmsh)", path)
	}
}

// Write writes the cells and the boundary quads as text, at full precision.
func (m *Mesh) Write(w io.Writer, f Format) error {
	out := text.NewWriter(w)
	switch f {
	case Medit:
		m.writeMedit(out)
	case VTU:
		m.writeVTU(out)
	case Gmsh:
		m.writeGmsh(out)
	default:
		return fmt.Errorf("unknown hex format %q", f)
	}
	return out.Flush()
}

// writeIndices writes vertex numbers that count from base, each followed by a space.
func writeIndices(out *text.Writer, vertices []int32, base int32) {
	for _, v := range vertices {
		out.Printf("%d ", v+base)
	}
}
