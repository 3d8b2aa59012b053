package core

import (
	"fmt"
	"slices"
	"sync"

	"loopcube/core/internal/feature"
	"loopcube/core/internal/objective"
	"loopcube/core/mesh"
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

// featureSet is what a model knows of its features.
type featureSet struct {
	mode  Features
	group []int32 // per triangle of Model.Mesh, or nil

	curves func() *feature.Graph // on the aligned mesh
	isPart func() bool
}

// findFeatures makes the model find its features when they are first needed.
func (m *Model) findFeatures() {
	m.curves = sync.OnceValue(func() *feature.Graph {
		o := feature.Options{Group: m.group, All: m.mode == FeaturesOn}
		if m.mode == FeaturesOff {
			o = feature.Options{Smooth: true}
		}
		g := m.marked(feature.Find(m.Mesh, o))
		g.Mesh = m.aligned()
		return g
	})
	m.isPart = sync.OnceValue(func() bool { return m.mode == FeaturesOn || m.mode == FeaturesAuto && m.curves().Designed() })
}

// WithFeatures returns the model with another way of treating features, for Primalize and MoveCorner.
// A search sets it from its options.
func (m *Model) WithFeatures(mode Features) *Model {
	if mode == m.mode {
		return m
	}
	return m.withFeatureSet(featureSet{mode: mode, group: m.group})
}

// WithGroups returns the model with the borders between groups of triangles kept like sharp edges.
// It needs one number for each triangle of m.Mesh, such as the face of a part; nil removes them.
func (m *Model) WithGroups(group []int32) (*Model, error) {
	if group != nil && len(group) != len(m.Mesh.Triangles) {
		return nil, fmt.Errorf("%d groups for a mesh of %d triangles: give one for each", len(group), len(m.Mesh.Triangles))
	}
	return m.withFeatureSet(featureSet{mode: m.mode, group: group}), nil
}

func (m *Model) withFeatureSet(f featureSet) *Model {
	other := *m
	other.featureSet = f
	other.prepare()
	return &other
}

// prices returns the objective on the mesh of a graph: the model's curves, or a simplified copy's.
func (m *Model) prices(g *feature.Graph) *objective.Objective {
	if m.mode == FeaturesOff {
		return objective.Plain(g.Mesh)
	}
	return objective.New(g, m.isPart())
}

// onCurves returns some vertices, followed by all those on the model's curves.
func (m *Model) onCurves(some []mesh.Vertex) []mesh.Vertex {
	all := slices.Clone(some)
	for _, c := range m.curves().Curves {
		all = append(all, c.Vertices...)
	}
	return all
}
