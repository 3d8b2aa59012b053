package cad

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"loopcube/core/meshio/internal/cad/brep"
	"loopcube/core/meshio/internal/format"
)

// script is all that Gmsh runs. It sees the model only as a copy under a name of ours, so neither the name
// nor the place of the user's file can become script text.
const script = `
Geometry.OCCImportLabels = 0;
Geometry.OCCSewFaces = %d;
Geometry.Tolerance = %g;
Merge "model%s";
Save "model.brep";
`

// startError is a Gmsh that ended before it looked at the model.
type startError struct{ path, said string }

func (e startError) Error() string {
	return fmt.Sprintf("Gmsh (%s) could not start: %s", e.path, e.said)
}

// convert has Gmsh's OpenCASCADE read and mend a model, and returns its exact geometry in millimetres. If gap
// is above 0, faces whose edges lie that close together come to share them.
func convert(ctx context.Context, gmsh string, text []byte, extension string, gap float64) (_ []brep.Body, err error) {
	dir, err := os.MkdirTemp("", "loopcube-")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	sewing, tolerance := 0, 1e-8 // Gmsh's own
	if gap > 0 {
		sewing, tolerance = 1, gap
	}
	if err := errors.Join(os.WriteFile(filepath.Join(dir, "model"+extension), text, 0o600),
		os.WriteFile(filepath.Join(dir, "convert.geo"), fmt.Appendf(nil, script, sewing, tolerance, extension), 0o600)); err != nil {
		return nil, err
	}
	cmd := exec.CommandContext(ctx, gmsh, "convert.geo", "-")
	// Gmsh looks for the user's settings, which could scale the model, in GMSH_HOME before the home folder.
	cmd.Dir, cmd.Env, cmd.WaitDelay = dir, append(os.Environ(), "GMSH_HOME="+dir), time.Second/10
	log, failure := cmd.CombinedOutput()
	geometry, missing := os.ReadFile(filepath.Join(dir, "model.brep"))
	// Gmsh may go on after a failure, and so an error in its log counts whatever its status.
	_, complaint, complained := bytes.Cut(log, []byte("Error   : "))
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case complained:
		line, _, _ := bytes.Cut(complaint, []byte("\n"))
		return nil, fmt.Errorf("Gmsh says: %s", lastWords(line, nil)) //nolint:staticcheck // a name
	case failure == nil && missing == nil:
		return brep.Read(geometry)
	case !bytes.Contains(log, []byte("convert.geo")):
		return nil, startError{gmsh, lastWords(log, failure)}
	}
	return nil, fmt.Errorf("Gmsh stopped: %s", lastWords(log, failure)) //nolint:staticcheck // a name
}

// lastWords returns the end of a log as one line, and how the program ended.
func lastWords(log []byte, failure error) string {
	const maxLines = 3
	lines := bytes.Split(bytes.TrimSpace(bytes.ReplaceAll(log, []byte("\x1b[0m"), nil)), []byte("\n"))
	var words []string
	for _, line := range lines[max(len(lines)-maxLines, 0):] {
		if text := format.CleanName(line); text != "" {
			words = append(words, text)
		}
	}
	if failure != nil {
		words = append(words, failure.Error())
	}
	if words == nil {
		return "it said nothing, and wrote nothing"
	}
	return strings.Join(words, "; ")
}
