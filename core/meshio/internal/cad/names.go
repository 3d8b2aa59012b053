package cad

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"

	"loopcube/core/meshio/internal/format"
)

var (
	stepEntity    = regexp.MustCompile(`#(\d+)\s*=\s*(ADVANCED_FACE|FACE_SURFACE|CLOSED_SHELL|OPEN_SHELL|ORIENTED_CLOSED_SHELL|MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS)\s*\(\s*'((?:[^']|'')*)'([^;]*);`)
	stepReference = regexp.MustCompile(`#(\d+)`)
	stepEscape    = regexp.MustCompile(`\\X2\\([0-9A-F]*)\\X0\\|\\X\\([0-9A-F]{2})`)
)

// stepFaces returns, for each solid of a STEP file, the names of its faces in the order that Gmsh
// numbers them. Gmsh itself passes on few of them.
func stepFaces(data []byte) (solids [][]string) {
	entities := map[string][][]byte{}
	var roots []string
	for _, e := range stepEntity.FindAllSubmatch(data, -1) {
		if entities[string(e[1])] = e; bytes.Contains(e[2], []byte("BREP")) {
			roots = append(roots, string(e[1]))
		}
	}
	var faces func(id string) []string
	faces = func(id string) (names []string) {
		e := entities[id]
		delete(entities, id) // so that a cycle ends
		if e == nil {
			return nil
		}
		if bytes.Contains(e[2], []byte("FACE")) {
			return []string{stepName(e[3])}
		}
		for _, inner := range stepReference.FindAllSubmatch(e[4], -1) {
			names = append(names, faces(string(inner[1]))...)
		}
		return names
	}
	for _, id := range roots {
		solids = append(solids, faces(id))
	}
	return solids
}

// stepName decodes a STEP string, in which line ends mean nothing.
func stepName(raw []byte) string {
	text := stepEscape.ReplaceAllStringFunc(strings.NewReplacer("''", "'", "\r", "", "\n", "").Replace(string(raw)), func(escape string) string {
		digits := stepEscape.FindStringSubmatch(escape)
		if digits[2] != "" {
			digits[1] = "00" + digits[2]
		}
		units, _ := hex.DecodeString(digits[1]) // an odd digit is dropped
		decoded, _ := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder().Bytes(units)
		return string(decoded)
	})
	if name := format.CleanName([]byte(text)); !strings.EqualFold(name, "none") {
		return name
	}
	return ""
}

// entity splits a physical group "tag:name". Gmsh puts the path through the assembly before a name,
// and OpenCASCADE its own name where there is none.
func entity(group string) (tag int, name string) {
	number, path, _ := strings.Cut(group, ":")
	tag, _ = strconv.Atoi(number)
	if name = path[strings.LastIndex(path, "/")+1:]; strings.HasPrefix(name, "Open CASCADE") || name == "Shapes" {
		name = ""
	}
	return tag, name
}

// relabel turns the physical groups into names. A solid takes the names of the file's solid with as
// many faces; where several have, and differ, there is no telling which is which.
func relabel(soup *format.Soup, solids [][]string) {
	facesOf := map[int][]int{}
	soup.Relabel(func(l format.Label) format.Label {
		if solid, _ := entity(l.Object); l.Group != "" {
			face, _ := entity(l.Group)
			facesOf[solid] = append(facesOf[solid], face)
		}
		return l
	})
	names, used := map[int]string{}, map[string]bool{"": true}
	for faces := range maps.Values(facesOf) {
		slices.Sort(faces)
		alike := slices.DeleteFunc(slices.Clone(solids), func(s []string) bool { return len(s) != len(faces) })
		if alike = slices.CompactFunc(alike, slices.Equal); len(alike) == 1 {
			for k, face := range faces {
				names[face], used[alike[0][k]] = alike[0][k], true
			}
		}
	}
	if slices.ContainsFunc(slices.Concat(solids...), func(name string) bool { return !used[name] }) {
		soup.Warnings = append(soup.Warnings, "some names of its faces could not be matched to the mesh; give them with --name")
	}
	soup.Relabel(func(l format.Label) format.Label {
		if l.Group == "" {
			return l
		}
		face, _ := entity(l.Group)
		_, solid := entity(l.Object)
		return format.Label{Group: cmp.Or(names[face], Unnamed+strconv.Itoa(face)), Object: solid}
	})
}
