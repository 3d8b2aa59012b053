package settings

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"loopcube/core/mesh"
	"loopcube/ui/internal/scene"
)

func TestSettingsComeBack(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "new")
	s, err := Load(folder)
	if err != nil {
		t.Fatal(err)
	}
	s.Up, s.Layers.Loops = mesh.Z, false
	for i := range 30 {
		s.Remember(fmt.Sprint(i % 12))
	}
	if s.Remember("3"); len(s.Recent) != mostRecent || s.Recent[0] != "3" || s.Recent[1] != "5" || s.Recent[3] != "2" {
		t.Errorf("recent files: %v", s.Recent)
	}
	s.Remember("caf\xe9.stl")
	if err := s.Save(folder); err != nil {
		t.Fatal(err)
	}
	if got, err := Load(folder); err != nil || !cmp.Equal(got, s) {
		t.Errorf("%v: %s", err, cmp.Diff(s, got))
	}
}

func TestBadSettingsAreUsable(t *testing.T) {
	for content, damaged := range map[string]bool{`{"Up": 1, "Zo`: true, `{"Up": 9, "Zoom": 0, "Layers": {"Colouring": 99}}`: false} {
		folder := t.TempDir()
		if err := os.WriteFile(filepath.Join(folder, fileName), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		if s, err := Load(folder); (err != nil) != damaged || s.Up > mesh.Z || s.Zoom < LeastZoom || s.Layers.Colouring > scene.Plain {
			t.Errorf("%s gave %+v, %v", content, s, err)
		}
	}
}
