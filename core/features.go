package core

import (
	"fmt"
	"slices"

	"loopcube/core/internal/priced"
	"loopcube/core/part"
)

// Features says whether a search keeps a model's features, or only maximizes fidelity.
type Features uint8

const (
	// FeaturesAuto keeps every face and sharp edge of a designed part, and the limbs of a scan but
	// not its noise.
	FeaturesAuto Features = iota
	// FeaturesOn takes any model for a designed part.
	FeaturesOn
	// FeaturesOff leaves the plain objective: fidelity, less the price of complexity.
	FeaturesOff
)

var featureNames = []string{"auto", "on", "off"}

func (f Features) String() string {
	if int(f) >= len(featureNames) {
		return fmt.Sprintf("Features(%d)", f)
	}
	return featureNames[f]
}

// MarshalText writes auto, on or off.
func (f Features) MarshalText() ([]byte, error) { return []byte(f.String()), nil }

// UnmarshalText reads auto, on or off.
func (f *Features) UnmarshalText(text []byte) error {
	i := slices.Index(featureNames, string(text))
	if i < 0 {
		return fmt.Errorf("features is %q: choose auto, on or off", text)
	}
	*f = Features(i)
	return nil
}

// WithFeatures returns the model with another way of treating features, for Primalize and MoveCorner.
// A search sets it from its options.
func (m *Model) WithFeatures(mode Features) *Model {
	if priced.Features(mode) == m.priced.Features {
		return m
	}
	return m.with(m.priced.WithFeatures(priced.Features(mode), m.priced.Groups))
}

// WithGroups returns the model with the borders between groups of triangles kept like sharp edges.
// It needs one number for each triangle of m.Mesh, such as the face of a part; nil removes them.
func (m *Model) WithGroups(group []int32) (*Model, error) {
	if group != nil && len(group) != len(m.Mesh.Triangles) {
		return nil, fmt.Errorf("%d groups for a mesh of %d triangles: give one for each", len(group), len(m.Mesh.Triangles))
	}
	return m.with(m.priced.WithFeatures(m.priced.Features, priced.Groups{Of: group})), nil
}

// WithFaces is WithGroups for the faces of a part, which may be on another mesh of the surface. A smooth border
// between two CAD faces that have only numbers is not kept, unless it is marked so.
func (m *Model) WithFaces(p *part.Part) *Model {
	var groups priced.Groups
	if p.HasNames() {
		groups.Of = p.On(m.Mesh).FaceOf
		for _, f := range p.Faces {
			groups.Anonymous = append(groups.Anonymous, f.Anonymous())
		}
	}
	return m.with(m.priced.WithFeatures(m.priced.Features, groups))
}
