package main

import (
	"errors"
	"math"
	"os/exec"
	"testing"

	"loopcube/assets"
	"loopcube/core/meshio"
)

func TestEmbeddedSamplesAreTheSculptedShapes(t *testing.T) {
	genus := map[string]int{"figure": 0, "bearing": 3, "bracket": 2, "torus": 1, "mug": 1}
	for _, name := range assets.Names() {
		m, err := sculpt(name)
		if errors.Is(err, exec.ErrNotFound) {
			continue
		}
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if m.Genus() != genus[name] || m.Volume() <= 0 {
			t.Errorf("%s has genus %d and volume %g, want genus %d and outward normals", name, m.Genus(), m.Volume(), genus[name])
		}
		// The last bit of a coordinate depends on the processor, and with it the triangles of a CAD face.
		data, _ := assets.Sample(name)
		if old, _, err := meshio.Read(data, name, meshio.Options{}); err != nil || math.Abs(old.Volume()/m.Volume()-1) > 1e-4 {
			t.Errorf("%s is stale (%v): run go generate ./assets", name, err)
		}
	}
}
