package core

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"math/bits"
	"strconv"
	"strings"
	"unicode"

	textunicode "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"loopcube/core/mesh"
)

// Score measures any labelling, be it a polycube segmentation or not. It needs one label per
// triangle. Fidelity is the area-weighted mean of normal · label, and corners counts the vertices
// that touch more than two distinct labels.
func Score(m *mesh.Mesh, labels []mesh.Label) (fidelity float64, corners int) {
	touching := make([]uint8, len(m.Points))
	for f, t := range m.Triangles {
		fidelity += labels[f].Dot(m.AreaNormal(mesh.Face(f)))
		for _, v := range t {
			touching[v] |= 1 << labels[f]
		}
	}
	for _, set := range touching {
		if bits.OnesCount8(set) > 2 {
			corners++
		}
	}
	return fidelity / m.Area(), corners
}

const labelForm = "a label file has one number per triangle, 0 to 5 for +X -X +Y -Y +Z -Z"

// ReadLabels reads exactly one label for each of a mesh's triangles, in the form of labels.flag.
// It also takes the forms that scripts and spreadsheets write: UTF-16, any line end, commas,
// "3.0" for 3, and comments after a #.
func ReadLabels(r io.Reader, triangles int) ([]mesh.Label, error) {
	lines := bufio.NewScanner(transform.NewReader(r, textunicode.BOMOverride(transform.Nop)))
	lines.Buffer(nil, 1<<20+32*triangles) // all labels may stand on one line
	separator := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(",;\"\x1a", r) }
	labels, line := make([]mesh.Label, 0, triangles), 0
	for lines.Scan() {
		for text := range strings.SplitSeq(lines.Text(), "\r") {
			line++
			text, _, _ = strings.Cut(text, "#")
			for word := range strings.FieldsFuncSeq(text, separator) {
				x, err := strconv.ParseFloat(word, 64)
				if err != nil || x != math.Trunc(x) || x < 0 || x > 5 {
					return nil, fmt.Errorf("line %d: %.20q is no label: %s", line, word, labelForm)
				}
				labels = append(labels, mesh.Label(x))
			}
		}
	}
	if err := lines.Err(); err != nil {
		return nil, fmt.Errorf("line %d: %w", line+1, err)
	}
	if len(labels) != triangles {
		return nil, fmt.Errorf("it has %d labels, but the mesh has %d triangles: use the mesh that was saved with these labels",
			len(labels), triangles)
	}
	return labels, nil
}
