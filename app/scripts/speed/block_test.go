package main

import (
	"testing"

	"loopcube/core/meshio"
)

func TestEveryThirdFeatureOfTheBlockIsAHole(t *testing.T) {
	for features, holes := range map[int]int{10: 4, 100: 34} {
		m, _, err := meshio.Read(block(features), "block.obj", meshio.Options{})
		if err != nil || m.Genus() != holes {
			t.Fatalf("%d features: %v, or not of genus %d", features, err, holes)
		}
	}
}
