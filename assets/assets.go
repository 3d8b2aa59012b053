// Package assets embeds the sample shapes. The program in internal/sculpt makes them.
package assets

import (
	"embed"
	"fmt"
	"strings"
)

//go:generate go run ./internal/sculpt samples

//go:embed samples/*.ply
var samples embed.FS

// Default names the sample that is shown when no file is given.
const Default = "figure"

// Names returns the names of the samples, in the order of a menu.
func Names() []string { return []string{Default, "bearing", "bracket", "torus", "mug"} }

// Sample returns a sample as a binary PLY file.
func Sample(name string) ([]byte, error) {
	data, err := samples.ReadFile("samples/" + name + ".ply")
	if err != nil {
		return nil, fmt.Errorf("there is no sample %q: choose one of %s", name, strings.Join(Names(), ", "))
	}
	return data, nil
}
