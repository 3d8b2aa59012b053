package hexplan

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"loopcube/core/hexmesh"
	"loopcube/core/internal/base/sets"
	"loopcube/core/internal/domain"
	"loopcube/core/mesh"
)

// bond is bodies that are meshed as one solid.
type bond struct {
	*domain.Union
	members  []*solid
	bodyOf   map[string]int32  // per face of the union
	original map[string]string // the name of a face that had to be told from another body's
	bordered map[string]bool   // the faces that meet those of another body
}

// findContacts bonds the solids that touch, or else notes which do.
func (p *Plan) findContacts(ctx context.Context) error {
	if p.Outside != nil || len(p.solids) < 2 && !p.Bond {
		return nil
	}
	var all []domain.Solid
	for _, s := range p.solids {
		all = append(all, s.whole)
	}
	contacts, groups := domain.Contacts(ctx, all), sets.New(len(all))
	for _, c := range contacts {
		if !p.Bond {
			p.notes = append(p.notes, fmt.Sprintf("%s and %s touch, but share no nodes: bond them, or tie %s to %s in the solver",
				p.solids[c.Bodies[0]].name, p.solids[c.Bodies[1]].name, listed(c.Faces[0]), listed(c.Faces[1])))
			continue
		}
		groups.Join(int32(c.Bodies[0]), int32(c.Bodies[1]))
	}
	members := make([][]*solid, groups.Number())
	for i, s := range p.solids {
		members[groups[i]] = append(members[groups[i]], s)
	}
	p.solids = nil
	for _, group := range members {
		s, err := bonded(group)
		if err != nil {
			return err
		}
		if p.solids = append(p.solids, s); p.Bond && s.bond == nil {
			p.notes = append(p.notes, s.name+" touches no other body in a face, so it is bonded to none")
		}
	}
	return nil
}

// bonded returns some solids as one.
func bonded(members []*solid) (_ *solid, err error) {
	if len(members) == 1 {
		return members[0], nil
	}
	b := &bond{members: members, bodyOf: map[string]int32{}, original: map[string]string{}, bordered: map[string]bool{}}
	var wholes []domain.Solid
	for _, s := range members {
		wholes = append(wholes, s.whole)
	}
	name := strings.Join(b.names(), " and ")
	b.Union, err = domain.Unite(wholes, func(body int, face string) string {
		if owner, taken := b.bodyOf[face]; taken && owner != int32(body) {
			own := fmt.Sprint(face, "=", body) // a user cannot give a name with =
			b.original[own], face = face, own
		}
		b.bodyOf[face] = int32(body)
		return face
	})
	if err != nil {
		return nil, fmt.Errorf("cannot bond %s: %w; mesh them without a bond, which names the faces to tie", name, err)
	}
	for _, shell := range b.Solid {
		for h := range mesh.HalfEdge(3 * len(shell.FaceOf)) {
			own, other := shell.Faces[shell.FaceOf[h.Face()]].Name, shell.Faces[shell.FaceOf[shell.Mesh.Twin(h).Face()]].Name
			b.bordered[own] = b.bordered[own] || b.bodyOf[own] != b.bodyOf[other]
		}
	}
	return &solid{name: name, whole: b.Solid, size: diagonal(b.Solid), bond: b}, nil
}

func (b *bond) names() (names []string) {
	for _, s := range b.members {
		names = append(names, s.name)
	}
	return names
}

// nameOf returns the name that the user knows a face of a solid by.
func (s *solid) nameOf(face string) string {
	if s.bond != nil && s.bond.original[face] != "" {
		return s.bond.original[face]
	}
	return face
}

// divide gives each cell of a grid its body.
func (b *bond) divide(ctx context.Context, m *hexmesh.Mesh) (*hexmesh.Mesh, error) {
	return m.Divide(ctx, hexmesh.Division{
		Bodies: b.names(), At: b.BodyAt, OfFace: func(face string) int32 { return b.bodyOf[face] },
		Points: b.Shared.Points, Triangles: b.Shared.Triangles,
	})
}

// tag gives a finished mesh its bodies, and their faces the user's names. bodyOf is that of the grid, whose cells keep
// their numbers unless they were cut into layers.
func (s *solid) tag(m *hexmesh.Mesh, bodyOf []int32) {
	b, mostOff := s.bond, 0.01 // of a body's volume, as for a faithful mesh
	if m.Nodes != nil {
		mostOff = 0.05 // curved cells hold more than their corners tell
	}
	m.Bodies, m.BodyOf, m.Faces = b.names(), bodyOf, slices.Clone(m.Faces)
	for i, face := range m.Faces {
		m.Faces[i] = s.nameOf(face)
	}
	if len(bodyOf) != len(m.Cells) {
		m.BodyOf = make([]int32, len(m.Cells))
	}
	volumes := make([]float64, len(b.members))
	for c, cell := range m.Cells {
		centre, volume := measureCell(m.Points, cell)
		if len(bodyOf) != len(m.Cells) {
			m.BodyOf[c] = b.BodyAt(centre)
		}
		volumes[m.BodyOf[c]] += volume
	}
	for i, member := range b.members {
		if share := volumes[i] / member.whole.Volume(); math.Abs(share-1) > mostOff {
			m.Flaws = append(m.Flaws, hexmesh.Flaw{What: fmt.Sprintf("the cells of %s have %.1f%% of its volume; ask for smaller ones", member.name, 100*share)})
			m.Quality.Faithful, m.Quality.Good = false, false
		}
	}
}

func measureCell(points []mesh.Vec, cell [8]int32) (centre mesh.Vec, volume float64) {
	for _, v := range cell {
		centre = centre.Add(points[v].Scale(1. / 8))
	}
	for _, side := range hexmesh.CellFaces() {
		a, b, c, d := points[cell[side[0]]], points[cell[side[1]]], points[cell[side[2]]], points[cell[side[3]]]
		volume += a.Lerp(c, 0.5).Lerp(b.Lerp(d, 0.5), 0.5).Sub(centre).Dot(c.Sub(a).Cross(d.Sub(b))) / 6
	}
	return centre, volume
}
