// Package cadparts has small mechanical parts for tests: fillets, ribs, chamfers, holes, bosses and tips. Gmsh
// builds each from a script in parts/, whose first line says what it is, and a test is skipped without Gmsh.
package cadparts

import (
	"embed"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"loopcube/core/meshio"
)

//go:embed parts/*.geo
var scripts embed.FS

// Names lists the parts in alphabetical order. Each is one solid, some tens of millimetres long.
func Names() []string {
	names, _ := fs.Glob(scripts, "parts/*.geo") // the pattern is valid
	for i, path := range names {
		names[i] = strings.TrimSuffix(filepath.Base(path), ".geo")
	}
	return names
}

// Load returns a part as meshio opens its STEP file.
func Load(t testing.TB, name string) *meshio.Model {
	t.Helper()
	m, err := meshio.Decode(t.Context(), Export(t, Script(t, name), ".step"), name+".step", meshio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// Script returns the Gmsh script of a part.
func Script(t testing.TB, name string) string {
	t.Helper()
	script, err := scripts.ReadFile("parts/" + name + ".geo")
	if err != nil {
		t.Fatal(err)
	}
	return string(script)
}

// Export returns what a script builds with Gmsh's OpenCASCADE kernel, as a file of the given extension.
func Export(t testing.TB, script, extension string) []byte {
	t.Helper()
	if _, err := exec.LookPath("gmsh"); err != nil {
		t.Skip("gmsh is not installed")
	}
	dir := t.TempDir()
	script = "SetFactory(\"OpenCASCADE\");\n" + script + "\nSave \"part" + extension + "\";\n"
	if err := os.WriteFile(filepath.Join(dir, "part.geo"), []byte(script), 0o600); err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), "gmsh", "part.geo", "-")
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GMSH_HOME="+dir) // away from the user's settings
	if log, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, log)
	}
	data, err := os.ReadFile(filepath.Join(dir, "part"+extension))
	if err != nil {
		t.Fatal(err)
	}
	return data
}
