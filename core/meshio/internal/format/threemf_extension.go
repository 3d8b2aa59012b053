package format

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

var (
	errForeign   = errors.New("an element of another namespace")
	errExtension = errors.New("export it as STL, or as 3MF with plain triangle meshes")
)

const leftOut = "left out supports and other objects that are not part of the model"

func isCore(space string) bool       { return strings.Contains(space, "/3dmanufacturing/core/") }
func isProduction(space string) bool { return strings.Contains(space, "production") || space == "p" }

// shapeExtension names the 3MF extension of a namespace if that changes the model's shape.
func shapeExtension(space string) string {
	for word, name := range map[string]string{
		"/beamlattice/": "beam lattice", "/booleanoperations/": "boolean operations", "/displacement/": "displacement",
		"/volumetric/": "volumetric", "/securecontent/": "secure content", "/mirroring/": "mirroring",
	} {
		if strings.Contains(space, word) {
			return name
		}
	}
	return ""
}

// foreignElement says what to do with an element outside the core: skip it, unless it is geometry.
func foreignElement(e element) error {
	if name := shapeExtension(e.Name.Space); name != "" {
		return fmt.Errorf("it uses the 3MF %s extension, which is not supported; %w", name, errExtension)
	}
	return errForeign
}

// checkRequired refuses a model that needs an extension which might change its shape.
func checkRequired(model element) error {
	for prefix := range strings.FieldsSeq(model.attribute("requiredextensions")) {
		space := prefix
		for _, a := range model.Attr {
			if a.Name.Space == "xmlns" && a.Name.Local == prefix {
				space = a.Value
			}
		}
		if isCore(space) || isProduction(space) || strings.Contains(space, "/material/") || strings.Contains(space, "/trianglesets/") {
			continue
		}
		if name := shapeExtension(space); name != "" {
			space = name
		}
		return fmt.Errorf("it requires the 3MF extension %.100q, which is not supported; %w", space, errExtension)
	}
	return nil
}

var errNegative = fmt.Errorf("it has a slicer's negative volume, which cuts the model only when it is sliced; "+
	"apply the cut (PrusaSlicer: Export as STL), or remove it and %w", errExtension)

// applySlicerSettings reads what slicers note beside the model: which triangles or components are
// no part of it. PrusaSlicer lists ranges of an object's triangles; Bambu Studio and Orca list parts.
func (a *archive) applySlicerSettings(root *model) error {
	var current *object
	var volume element
	dropped := map[*object][]bool{}
	visit := func(e element) error {
		switch kind := e.attribute("subtype"); {
		case e.Name.Local == "object":
			current = root.objects[e.attribute("id")]
		case current == nil || current.size == 0: // not in the scene
		case e.Name.Local == "volume":
			volume = e
		case kind == "negative_part", e.attribute("key") == "volume_type" && e.attribute("value") == "NegativeVolume":
			return errNegative
		case e.Name.Local == "part" && kind != "" && kind != "normal_part":
			a.Note(leftOut)
			current.components = slices.DeleteFunc(current.components, func(c component) bool { return c.id == e.attribute("id") })
		case e.attribute("key") == "volume_type" && e.attribute("value") != "ModelPart":
			a.Note(leftOut)
			dropped[current] = markRange(dropped[current], len(current.triangles), volume)
		}
		return nil
	}
	for _, name := range []string{"/metadata/slic3r_pe_model.config", "/metadata/model_settings.config"} {
		if a.files[name] == nil {
			continue
		}
		if err := a.walk(name, visit); err != nil {
			return err
		}
	}
	for o, marks := range dropped {
		kept := o.triangles[:0]
		for f, t := range o.triangles {
			if !marks[f] {
				kept = append(kept, t)
			}
		}
		o.triangles = kept
	}
	return nil
}

// markRange marks a volume's triangles among n.
func markRange(marks []bool, n int, volume element) []bool {
	if marks == nil {
		marks = make([]bool, n)
	}
	first, _ := parseWhole([]byte(volume.attribute("firstid")))
	last, ok := parseWhole([]byte(volume.attribute("lastid")))
	for f := max(first, 0); ok && f <= min(last, n-1); f++ {
		marks[f] = true
	}
	return marks
}
