// Package project saves and opens project.loopcube: a mesh with its loops, settings and
// segmentation, in one versioned file. docs/files.md describes the format.
package project

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"loopcube/core"
	"loopcube/core/internal/base/atomicfile"
	"loopcube/core/loops"
	"loopcube/core/part"
	"loopcube/core/primal"
)

// Extension ends the name of a project file.
const Extension = ".loopcube"

// Project is everything needed to show a piece of work again, and to continue it.
type Project struct {
	Model   *core.Model
	Loops   []*loops.Loop // on Model.Mesh; they need not form a valid structure
	Options core.Options  // Workers and Progress belong to one run, and are not saved

	// Segmentation is that of Loops, or nil.
	Segmentation *primal.Segmentation

	Source  string   // the name of the mesh file
	Repairs []string // what was mended on reading it

	Generations, Evaluations int // of the search that gave Loops

	// Hex is what is wished of the hex mesh.
	Hex core.HexSettings

	// Part has the faces, on any mesh of the model's surface. If it is nil, they follow from the shape.
	Part *part.Part
	// Body names the solid that the surface bounds, and Cavity says that it does so from within.
	Body   string
	Cavity bool

	// Others are the model's further shells, and Shell is how many of them come before this one. Of each,
	// only Part, Body, Cavity, Model, Loops and Segmentation count. One that has a Part needs no Model.
	// All share this project's axes.
	Others []*Project
	Shell  int
}

// Save replaces the file at path, or on any failure leaves it as it was.
func Save(path string, p *Project) error {
	return atomicfile.Write(path, func(w io.Writer) error { return Write(w, p) })
}

// Write encodes a project. Equal projects give equal bytes.
func Write(w io.Writer, p *Project) error {
	if p == nil || p.Model == nil {
		return errors.New("the project has no mesh")
	}
	payload, err := encode(p)
	if err != nil {
		return err
	}
	return seal(w, payload)
}

// Load opens a project file. It refuses one that is damaged, or newer than this program, and
// checks all that it returns: the mesh is closed, the loops fit it, the segmentation is valid.
// The loops of a version 1 file are redrawn round its segmentation, which stays as it is.
func Load(path string) (*Project, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	data, err := readBounded(f)
	if err = errors.Join(err, f.Close()); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	payload, err := unseal(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	p, err := decode(payload)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, damaged(err))
	}
	return p, nil
}

func readBounded(f *os.File) ([]byte, error) {
	if info, err := f.Stat(); err == nil && info.Size() > maxPayload {
		return nil, errTooLarge
	}
	return io.ReadAll(io.LimitReader(f, maxPayload))
}

// IsProject reports whether path is meant as a project, by its extension or by its first bytes.
func IsProject(path string) bool {
	if strings.EqualFold(filepath.Ext(path), Extension) {
		return true
	}
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false // peeking would eat the start of a pipe
	}
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	start := make([]byte, len(magic))
	_, err = io.ReadFull(f, start)
	return errors.Join(err, f.Close()) == nil && string(start) == magic
}
