// Package settings keeps the user's preferences between runs of the editor.
package settings

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"loopcube/core/mesh"
	"loopcube/core/meshio"
	"loopcube/ui/internal/browse"
	"loopcube/ui/internal/scene"
)

const (
	fileName   = "editor.json"
	mostRecent = 10
)

// The range of Settings.Zoom.
const (
	LeastZoom = 0.75
	MostZoom  = 2
)

// Settings are the preferences.
type Settings struct {
	Layers       scene.Layers
	Up           mesh.Axis
	Orthographic bool
	Zoom         float32  // of text and controls, on top of the display's own scale
	Recent       []string // files, latest first
}

// Default returns the settings of a first run.
func Default() Settings {
	return Settings{Layers: scene.Layers{Sharp: true, Loops: true, Paths: true, Corners: true, Polycube: true}, Up: mesh.Y, Zoom: 1}
}

// Load reads the settings in a folder. What it returns is usable even with an error.
func Load(folder string) (Settings, error) {
	s, path := Default(), filepath.Join(folder, fileName)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return s, nil
	} else if err != nil {
		return s, err
	}
	if err := json.Unmarshal(data, &s); err != nil {
		return Default(), fmt.Errorf("%s is damaged: %w", path, err)
	}
	s.Layers.Colouring = min(max(s.Layers.Colouring, 0), scene.Plain)
	s.Layers.Palette = min(max(s.Layers.Palette, 0), scene.ColourBlind)
	s.Up, s.Zoom = min(s.Up, mesh.Z), min(max(s.Zoom, LeastZoom), MostZoom)
	s.Recent = converted(s.Recent, browse.Unescape)
	return s, nil
}

func converted(paths []string, convert func(string) string) (result []string) {
	for _, path := range paths {
		result = append(result, convert(path))
	}
	return result
}

// Save writes the settings into a folder, which it creates if need be.
func (s *Settings) Save(folder string) error {
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return err
	}
	return meshio.WriteFile(filepath.Join(folder, fileName), func(w io.Writer) error {
		e := json.NewEncoder(w)
		e.SetIndent("", "  ")
		written := *s
		written.Recent = converted(s.Recent, browse.Escape)
		return e.Encode(written)
	})
}

// Remember puts a file first among the recent ones.
func (s *Settings) Remember(path string) {
	s.Recent = slices.Insert(slices.DeleteFunc(s.Recent, func(p string) bool { return p == path }), 0, path)
	s.Recent = s.Recent[:min(len(s.Recent), mostRecent)]
}
