package main

import (
	"testing"

	"loopcube/core/meshio"
)

func TestPlateHasItsHoles(t *testing.T) {
	m, _, err := meshio.Read(plate(5, 2), "plate.obj", meshio.Options{})
	if err != nil || m.Genus() != 10 {
		t.Fatalf("%v, or not of genus 10", err)
	}
}
