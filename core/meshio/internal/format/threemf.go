package format

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"net/url"
	"path"
	"strings"

	"loopcube/core/mesh"
)

// maxNesting bounds the depth of components, and so catches an object that contains itself.
const maxNesting = 64

// archive is a 3MF package, whose model parts are parsed when something refers to them.
type archive struct {
	*parser
	files  map[string]*zip.File
	models map[string]*model
	budget uint64 // bytes that may still be unpacked
	unit   float64
}

// unpackLimit bounds what a packed file may grow to. Meshes shrink to a tenth or so, never to a 200th.
func unpackLimit(packed int) int64 { return min(maxUnpacked, 8<<20+200*int64(packed)) }

func errUnpacked(packed int) error {
	return fmt.Errorf("it unpacks to more than the limit of %d MiB for a file of its size; export the mesh as binary STL",
		unpackLimit(packed)>>20)
}

// partName normalises the name of a part, which is case-insensitive and may be escaped.
func partName(name string) string {
	if plain, err := url.PathUnescape(name); err == nil {
		name = plain
	}
	return path.Clean("/" + strings.ToLower(strings.ReplaceAll(name, `\`, "/")))
}

func read3MF(p *parser) {
	r, err := zip.NewReader(bytes.NewReader(p.data), int64(len(p.data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is written under these names
		p.stop(truncated("it starts as a 3MF or ZIP archive, but its directory is missing or damaged"))
		return
	}
	a := &archive{parser: p, files: map[string]*zip.File{}, models: map[string]*model{}, budget: uint64(unpackLimit(len(p.data)))}
	for _, f := range r.File {
		a.files[partName(f.Name)] = f
	}
	if err := a.build(r.File); err != nil {
		p.stop(err)
	}
}

// rootPart returns the name of the model that the package's relationships start from.
func (a *archive) rootPart(files []*zip.File) (string, error) {
	root := ""
	if a.files["/_rels/.rels"] != nil {
		err := a.walk("/_rels/.rels", func(e element) error {
			if target := partName(e.attribute("Target")); strings.HasSuffix(e.attribute("Type"), "/3dmodel") && a.files[target] != nil {
				root = target
			}
			return nil
		})
		if root != "" || err != nil {
			return root, err
		}
	}
	for _, f := range files {
		if name := partName(f.Name); path.Ext(name) == ".model" && (root == "" || len(name) < len(root)) {
			root = name
		}
	}
	if root == "" {
		return "", errors.New("it is a ZIP archive without a 3MF model; unpack it and open the mesh inside, or export the model as STL")
	}
	return root, nil
}

func (a *archive) build(files []*zip.File) error {
	name, err := a.rootPart(files)
	if err != nil {
		return err
	}
	root, err := a.model(name)
	if err != nil {
		return err
	}
	a.unit = root.unit
	scene := &object{components: root.items, unit: root.unit}
	if len(root.items) == 0 {
		scene.components = root.unused(name)
	}
	if err := a.resolve(scene, 0); err != nil {
		return err
	}
	if err := a.applySlicerSettings(root); err != nil {
		return err
	}
	a.place(scene, identity())
	return nil
}

// resolve links components to their objects, and checks the size of the whole before it is built.
func (a *archive) resolve(o *object, depth int) error {
	if depth > maxNesting {
		return errors.New("a 3MF object contains itself, or its components nest too deeply; export the model again")
	}
	if o.size > 0 {
		return nil
	}
	size, triangles := 1+len(o.points), len(o.triangles)
	for i, c := range o.components {
		m, err := a.model(c.part)
		if err != nil {
			return err
		}
		child := m.objects[c.id]
		if child == nil {
			return fmt.Errorf("%s has no object %.40q, which the model uses; export the model again", c.part, c.id)
		}
		if err := a.resolve(child, depth+1); err != nil {
			return err
		}
		o.components[i].object = child
		if size, triangles = size+child.size, triangles+child.total; size > MaxVertices || triangles > MaxElements {
			return errTooManyElements
		}
	}
	o.size, o.total = size, triangles
	return nil
}

// place adds a copy of the object. Coordinates stay in the unit of the root model.
func (a *archive) place(o *object, t transform) {
	if o.auxiliary {
		a.Note(leftOut)
		return
	}
	if o.name != "" {
		defer func(outer int32) { a.label = outer }(a.label)
		a.label = a.labelled(Label{Object: o.name})
	}
	first := mesh.Vertex(len(a.Points))
	scale := o.unit / a.unit
	for _, q := range o.points {
		if q = t.apply(q.Scale(scale)); !finite(q[0] + q[1] + q[2]) {
			a.stop(errors.New("a 3MF transform takes a vertex to infinity; export the model again"))
		}
		a.Points = push(a.Points, q)
	}
	mirrored := t[0].Cross(t[1]).Dot(t[2]) < 0
	for _, f := range o.triangles {
		if mirrored {
			f[1], f[2] = f[2], f[1]
		}
		a.Triangles = push(a.Triangles, [3]mesh.Vertex{first + f[0], first + f[1], first + f[2]})
		a.labelOf = push(a.labelOf, a.label)
	}
	for _, c := range o.components {
		inner := c.transform
		inner[3] = inner[3].Scale(scale)
		a.place(c.object, transform{t.turn(inner[0]), t.turn(inner[1]), t.turn(inner[2]), t.apply(inner[3])})
	}
}

// transform holds the images of the three axes, then the translation.
type transform [4]mesh.Vec

func identity() transform { return transform{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {}} }

func (t transform) turn(v mesh.Vec) mesh.Vec {
	return t[0].Scale(v[0]).Add(t[1].Scale(v[1])).Add(t[2].Scale(v[2]))
}

func (t transform) apply(v mesh.Vec) mesh.Vec { return t.turn(v).Add(t[3]) }
