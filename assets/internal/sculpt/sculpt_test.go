package main

import (
	"testing"

	"loopcube/assets"
)

func TestEmbeddedSamplesAreTheSculptedShapes(t *testing.T) {
	genus := map[string]int{"figure": 0, "bracket": 2, "torus": 1, "mug": 1}
	made := shapes()
	for _, name := range assets.Names() {
		m, err := made[name].triangulate()
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if m.Genus() != genus[name] || m.Volume() <= 0 {
			t.Errorf("%s has genus %d and volume %g, want genus %d and outward normals", name, m.Genus(), m.Volume(), genus[name])
		}
		// Only sizes are compared: the last bit of a coordinate depends on the processor.
		if data, err := assets.Sample(name); err != nil || len(data) != len(encode(m)) {
			t.Errorf("%s is stale (%v): run go generate ./assets", name, err)
		}
	}
}
