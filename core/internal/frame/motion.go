package frame

import "loopcube/core/mesh"

// Motion is a rotation or a reflection, followed by a shift.
type Motion struct {
	Linear mesh.Frame
	Shift  mesh.Vec
}

// Translation returns the motion that only shifts.
func Translation(by mesh.Vec) Motion { return Motion{mesh.Identity(), by} }

// Reflection returns the one in a plane, by a point and the unit normal.
func Reflection(at, normal mesh.Vec) Motion {
	return about(at, sum(mesh.Identity(), outer(normal, normal, 1), -2))
}

func about(origin mesh.Vec, linear matrix) Motion {
	return Motion{linear, origin.Sub(linear.Apply(origin))}
}

// Apply moves a point.
func (m Motion) Apply(p mesh.Vec) mesh.Vec { return m.Linear.Apply(p).Add(m.Shift) }

// Undo moves a point back.
func (m Motion) Undo(p mesh.Vec) mesh.Vec { return m.Linear.Inverse().Apply(p.Sub(m.Shift)) }

// Along returns right-handed axes whose Z is a unit direction. They are the model's own if that is one of those.
func Along(z mesh.Vec) mesh.Frame {
	next := mesh.LabelOf((mesh.NearestLabel(z).Axis()+1)%3, false).Vec()
	y := z.Cross(next).Unit()
	return mesh.Frame{y.Cross(z), y, z}
}

// Mapped returns the field whose copy has each vertex where a function takes it.
func Mapped(m *mesh.Mesh, straighten func(mesh.Vec) mesh.Vec) *Field {
	points := make([]mesh.Vec, len(m.Points))
	for v, p := range m.Points {
		points[v] = straighten(p)
	}
	return newField(m, points)
}
