package format

import (
	"bytes"
	"errors"
	"slices"
	"strings"
)

func readOBJ(p *parser) {
	p.base = 1
	freeForm := false
	var label Label
	for w := p.word(); w != nil; w = p.word() {
		switch {
		case is(w, "v"):
			p.addPoint(p.pointOf(objArguments(p)))
		case is(w, "f"), is(w, "fo"):
			readOBJFace(p)
		case is(w, "g"):
			label.Group = objName(p)
			p.label = p.labelled(label)
		case is(w, "usemtl"):
			label.Material = objName(p)
			p.label = p.labelled(label)
		case is(w, "o"):
			label.Object = objName(p)
			p.label = p.labelled(label)
		case is(w, "surf"):
			freeForm = true
		}
		p.line()
	}
	if freeForm && len(p.faces.ends) == 0 {
		p.stop(errors.New("it holds NURBS surfaces, not a mesh; export it again as a polygon mesh or as STL"))
	} else if freeForm {
		p.Warnings = append(p.Warnings, "left out its NURBS surfaces; export them as polygons if they are part of the model")
	}
}

// objName returns the rest of a statement, unless that is a program's word for no name.
func objName(p *parser) string {
	name := CleanName(bytes.Join(objArguments(p), []byte(" ")))
	if slices.Contains([]string{"default", "(null)", "null", "none", "off"}, strings.ToLower(name)) {
		return ""
	}
	return name
}

// objArguments returns the rest of a statement, which a backslash continues on the next line.
func objArguments(p *parser) [][]byte {
	p.fields = p.fields[:0]
	for w := p.field(); w != nil && len(p.fields) < maxFields; w = p.field() {
		if w[len(w)-1] == '\\' {
			w = w[:len(w)-1]
			p.line()
		}
		if len(w) > 0 {
			p.fields = append(p.fields, w)
		}
	}
	return p.fields
}

func readOBJFace(p *parser) {
	corners := objArguments(p)
	if len(corners) < 3 && p.pos == len(p.data) {
		p.incomplete("a face needs three vertices")
	}
	for _, w := range corners {
		if slash := bytes.IndexByte(w, '/'); slash > 0 {
			w = w[:slash]
		}
		number := p.whole(w)
		if number < 0 && -number <= len(p.Points) {
			number += len(p.Points) + 1
		}
		p.addCorner(&p.faces, number)
	}
	p.endRing(&p.faces)
}
