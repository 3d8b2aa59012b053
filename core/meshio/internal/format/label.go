package format

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"loopcube/core/mesh"
)

// Label is what a file calls a triangle. Any of the names may be empty.
type Label struct {
	Group    string // an STL solid among several, an OBJ or Gmsh group, a Medit reference
	Material string
	Object   string // the body that it belongs to
}

// Label returns the label of one of the file's triangles.
func (s *Soup) Label(f int32) Label {
	if s.labelOf == nil {
		return Label{}
	}
	return s.labels[s.labelOf[f]]
}

// Add appends a triangle with its label, to a soup that was built by Add alone.
func (s *Soup) Add(t [3]mesh.Vertex, l Label) {
	if s.labels == nil {
		s.labels = []Label{{}}
	}
	if s.labels[len(s.labels)-1] != l {
		s.labels = append(s.labels, l)
	}
	s.Triangles, s.labelOf = push(s.Triangles, t), push(s.labelOf, int32(len(s.labels)-1))
}

// Relabel replaces each distinct label.
func (s *Soup) Relabel(change func(Label) Label) {
	for i, l := range s.labels {
		s.labels[i] = change(l)
	}
}

// labelled returns the index of a label, which is added if it is new.
func (p *parser) labelled(l Label) int32 {
	i, ok := p.labelIndex[l]
	if !ok {
		i = int32(len(p.labels))
		p.labels, p.labelIndex[l] = append(p.labels, l), i
	}
	return i
}

// loneGroup returns the group that holds every face, if there is one.
func (p *parser) loneGroup() (name string) {
	for _, i := range p.faces.labels {
		if name = p.labels[i].Group; name != p.labels[p.faces.labels[0]].Group {
			return ""
		}
	}
	return name
}

// dropLoneGroup forgets a group that holds every face, and so says nothing about the surface.
func (p *parser) dropLoneGroup() {
	if p.loneGroup() != "" {
		p.Relabel(func(l Label) Label { return Label{Object: l.Object} })
	}
}

// preferSmallGroups gives a face that is listed under several labels the rarest of them: "inlet"
// says more than "boundary".
func (r *rings) preferSmallGroups(labels int) {
	size := make([]int, labels)
	for _, l := range r.labels {
		size[l]++
	}
	best := make(map[uint64]int32, len(r.labels))
	for i, l := range r.labels {
		key := fingerprint(r.at(i))
		if other, ok := best[key]; !ok || other == 0 || l != 0 && size[l] < size[other] {
			best[key] = l
		}
	}
	for i := range r.labels {
		r.labels[i] = best[fingerprint(r.at(i))]
	}
}

// add appends a whole ring.
func (r *rings) add(ring []mesh.Vertex, label int32) {
	r.corners = append(r.corners, ring...)
	r.end(label)
}

// maxName bounds a name, in bytes.
const maxName = 200

// CleanName returns a name from a file as one line of UTF-8, without quotes around it. What is not
// UTF-8 is taken for the Western code page of Windows. A long name is cut, and ends in a checksum that keeps it distinct.
func CleanName(raw []byte) string {
	if !utf8.Valid(raw) {
		raw, _ = charmap.Windows1252.NewDecoder().Bytes(raw) // it maps every byte
	}
	words := bytes.FieldsFunc(raw, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) })
	name := string(bytes.Join(words, []byte(" ")))
	if strings.HasPrefix(name, `"`) || strings.Trim(name, `" `) == "" { // a quote at the end alone stands for inches
		name = strings.TrimSpace(strings.TrimSuffix(strings.TrimLeft(name, `"`), `"`))
	}
	if len(name) > maxName {
		mark := fmt.Sprintf("~%08x", crc32.ChecksumIEEE([]byte(name)))
		name = strings.ToValidUTF8(name[:maxName-len(mark)], "") + mark
	}
	return name
}
