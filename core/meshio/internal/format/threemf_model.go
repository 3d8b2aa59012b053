package format

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding/unicode"
	texttransform "golang.org/x/text/transform"

	"loopcube/core/mesh"
)

// model is one XML part of a 3MF package.
type model struct {
	unit    float64 // in millimetres
	objects map[string]*object
	order   []string
	items   []component
	open    *object
	space   *string // the namespace of its root
}

type object struct {
	points     []mesh.Vec
	triangles  [][3]mesh.Vertex
	components []component
	unit       float64
	name       string
	auxiliary  bool // a support or a slicer's modifier

	size, total int // points plus objects, and triangles, with all components; 0 until resolved
}

type component struct {
	part, id  string
	transform transform
	object    *object
}

type element xml.StartElement

func (e element) attribute(name string) string {
	for _, a := range e.Attr {
		if strings.EqualFold(a.Name.Local, name) && (a.Name.Space == "" || isCore(a.Name.Space) || name == "path" && isProduction(a.Name.Space)) {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

// utf8Only decodes what a byte-order mark announces, and replaces bytes that are no UTF-8.
func utf8Only(r io.Reader) io.Reader {
	return texttransform.NewReader(r, unicode.BOMOverride(unicode.UTF8.NewDecoder()))
}

// sameCharset lets an XML decoder accept any declared encoding: all that matters to us is ASCII.
func sameCharset(_ string, r io.Reader) (io.Reader, error) { return r, nil }

// walk visits the start of each XML element in a part, but not within one that gave errForeign.
func (a *archive) walk(name string, visit func(element) error) (err error) {
	f := a.files[name]
	if f == nil {
		return fmt.Errorf("the 3MF package lacks its part %.80q; export the model again", name)
	}
	if f.UncompressedSize64 > a.budget { // archive/zip holds the data to this size
		return errUnpacked(len(a.data))
	}
	a.budget -= f.UncompressedSize64
	r, err := f.Open()
	if err != nil {
		return fmt.Errorf("%s cannot be unpacked (%w); export the model again", name, err)
	}
	defer func() { err = errors.Join(err, r.Close()) }()
	d := xml.NewDecoder(utf8Only(r))
	d.Strict, d.CharsetReader = false, sameCharset
	for {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if e, ok := token.(xml.StartElement); ok {
			if err = visit(element(e)); errors.Is(err, errForeign) {
				err = d.Skip()
			}
		}
		if errors.Is(err, errTooManyElements) || errors.Is(err, errExtension) {
			return err
		}
		if err != nil {
			line, _ := d.InputPos()
			return fmt.Errorf("%s, line %d: %w; export the model again", name, line, err)
		}
	}
}

func (a *archive) model(name string) (*model, error) {
	if m := a.models[name]; m != nil {
		return m, nil
	}
	m := &model{unit: 1, objects: map[string]*object{}, open: &object{}}
	a.models[name] = m
	return m, a.walk(name, func(e element) error { return m.read(e, name) })
}

func (m *model) read(e element, part string) (err error) {
	if e.Name.Local == "model" && m.space == nil {
		m.space = &e.Name.Space
	}
	if m.space == nil || e.Name.Space != *m.space && !isCore(e.Name.Space) {
		return foreignElement(e)
	}
	switch e.Name.Local {
	case "model":
		err = checkRequired(e)
		units := map[string]float64{"micron": 1e-3, "centimeter": 10, "inch": 25.4, "foot": 304.8, "meter": 1e3}
		if unit, ok := units[strings.ToLower(e.attribute("unit"))]; ok {
			m.unit = unit
		}
	case "object":
		kind := e.attribute("type")
		m.open = &object{unit: m.unit, name: CleanName([]byte(e.attribute("name"))), auxiliary: kind == "support" || kind == "solidsupport" || kind == "other"}
		m.objects[e.attribute("id")], m.order = m.open, append(m.order, e.attribute("id"))
	case "vertex":
		return m.open.addVertex(e)
	case "triangle":
		return m.open.addTriangle(e)
	case "component":
		m.open.components, err = appendComponent(m.open.components, e, part)
	case "item":
		m.items, err = appendComponent(m.items, e, part)
	}
	return err
}

func number3MF(text string) (float64, error) {
	x, ok := plainFloat([]byte(text))
	if !ok {
		x, ok = plainFloat(respelt([]byte(text)))
	}
	if !ok {
		return 0, fmt.Errorf("%.40q is not a finite number", text)
	}
	return x, nil
}

func (o *object) addVertex(e element) (err error) {
	var v mesh.Vec
	for k, name := range [...]string{"x", "y", "z"} {
		if v[k], err = number3MF(e.attribute(name)); err != nil {
			return err
		}
	}
	if o.points = push(o.points, v); len(o.points) > MaxVertices {
		return errTooManyElements
	}
	return nil
}

func (o *object) addTriangle(e element) error {
	var t [3]mesh.Vertex
	for k, name := range [...]string{"v1", "v2", "v3"} {
		v, ok := parseWhole([]byte(e.attribute(name)))
		if !ok || v < 0 || v >= len(o.points) {
			return fmt.Errorf("a triangle names vertex %.40q, but its object has %d", e.attribute(name), len(o.points))
		}
		t[k] = mesh.Vertex(v)
	}
	if o.triangles = push(o.triangles, t); len(o.triangles) > MaxElements {
		return errTooManyElements
	}
	return nil
}

func appendComponent(list []component, e element, part string) (_ []component, err error) {
	c := component{part: part, id: e.attribute("objectid"), transform: identity()}
	if other := e.attribute("path"); other != "" { // the production extension
		c.part = partName(other)
	}
	numbers := strings.Fields(e.attribute("transform"))
	if len(numbers) != 0 && len(numbers) != 12 {
		return nil, fmt.Errorf("a transform has %d numbers, not 12", len(numbers))
	}
	for i, text := range numbers {
		if c.transform[i/3][i%3], err = number3MF(text); err != nil {
			return nil, err
		}
	}
	return append(list, c), nil
}

// unused returns the objects that are no component of another: the scene of a model without items.
func (m *model) unused(part string) []component {
	used := map[string]bool{}
	for _, o := range m.objects {
		for _, c := range o.components {
			used[c.id] = used[c.id] || c.part == part
		}
	}
	var list []component
	for _, id := range m.order {
		if !used[id] {
			list = append(list, component{part: part, id: id, transform: identity()})
		}
	}
	return list
}
