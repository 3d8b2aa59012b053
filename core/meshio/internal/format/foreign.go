package format

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
)

const (
	fromCAD = "export it as STL or 3MF from your CAD program, or convert a STEP or IGES file with FreeCAD " +
		"or `gmsh -2 -clcurv 64 part.step -o part.stl`"
	fromScene  = "export it as STL, OBJ or PLY, for instance with Blender"
	fromSolver = "convert it to STL, VTK or Gmsh, for instance with ParaView or `meshio convert`"
)

// foreign is a kind of file that people try, and that we do not read.
type foreign struct {
	what, remedy string
	extensions   string
	marks        []string // the start of such a file, in lower case
}

func foreignKinds() []foreign {
	return []foreign{
		{"a STEP file, a CAD model and not a mesh", fromCAD, ".step .stp", []string{"iso-10303"}},
		{"an IGES file, a CAD model and not a mesh", fromCAD, ".iges .igs", nil},
		{"a CAD model, not a mesh", fromCAD, ".sldprt .sldasm .ipt .iam .f3d .catpart .prt .x_t .x_b .sat .brep .3dm .skp .dwg .dxf .scad .geo",
			[]string{"dbrep_drawableshape", "3d geometry file format", "**abcdefghijklmnopqrstuvwxyz"}},
		{"a glTF scene", fromScene, ".gltf .glb", []string{"gltf"}},
		{"a scene or mesh in a format that Loopcube does not read", fromScene, ".fbx .blend .dae .3ds .usd .usda .usdc .wrl .x3d .amf .max",
			[]string{"kaydara fbx", "; fbx", "blender-v", "#vrml", "#usda", "pxr-usdc"}},
		{"a mesh in a format that Loopcube does not read", fromSolver, ".inp .bdf .nas .unv .med .cgns .exo .xdmf .node .ele",
			[]string{"mfem mesh", "\x89hdf"}},
		{"an Ansys Fluent mesh", fromSolver, ".cas", []string{`(0 "`, `(1 "`, "(2 3)", "(2 2)", "(10 ("}},
		{"a web page, so the download went wrong", "download the raw file", "", []string{"<!doctype html", "<html"}},
		{"a Git LFS pointer, not the file itself", "run `git lfs pull`", "", []string{"version https://git-lfs"}},
		{"a packed archive", "unpack it and open the mesh inside", ".7z .rar .tar .xz .bz2 .zst", []string{"7z\xbc\xaf", "rar!\x1a", "\xfd7zxz"}},
		{"a material library", "open the .obj file beside it", ".mtl", nil},
	}
}

func (f foreign) err() error { return fmt.Errorf("it is %s; %s", f.what, f.remedy) }

// CAD returns the text of a STEP or IGES file, without a byte-order mark, and ".step" or ".iges". For any
// other file the extension is "".
func CAD(data []byte) (text []byte, extension string) {
	const head = 1 << 16 // bytes that are decoded to tell, and that may hold comments
	if start, err := decode(data[:min(len(data), head)]); err == nil && stlOrder(data) == nil {
		extension = cadExtension(start)
	}
	if extension != "" {
		if text, err := decode(data); err == nil {
			return text, extension
		}
	}
	return nil, ""
}

func cadExtension(text []byte) string {
	const section = 72 // the column in which IGES marks its sections
	if len(text) > section+8 && text[section] == 'S' && string(bytes.TrimLeft(text[section+1:section+8], " 0")) == "1" {
		return ".iges"
	}
	for text = bytes.TrimSpace(text); starts(text, "/*"); text = bytes.TrimSpace(text) {
		_, text, _ = bytes.Cut(text[2:], []byte("*/"))
	}
	if starts(text, "iso-10303-21") {
		return ".step"
	}
	return ""
}

// foreignContent names a file that we recognise by its start and do not read.
func foreignContent(text []byte) error {
	text = bytes.TrimLeft(text, " \t\r\n")
	for _, f := range foreignKinds() {
		if slices.ContainsFunc(f.marks, func(mark string) bool { return starts(text, mark) }) {
			return f.err()
		}
	}
	return nil
}

// foreignExtension words the refusal of a file whose content we do not recognise.
func foreignExtension(extension string) error {
	for _, f := range foreignKinds() {
		if slices.Contains(strings.Fields(f.extensions), extension) {
			return f.err()
		}
	}
	return errors.New("its content is no mesh in a known format, or has no vertices; " +
		"export it as STL, OBJ, PLY, OFF, 3MF, Medit, Gmsh or VTK")
}
