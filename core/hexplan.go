package core

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"loopcube/core/hexmesh"
	"loopcube/core/internal/domain"
	"loopcube/core/mesh"
	"loopcube/core/part"
	"loopcube/core/primal"
)

// hexPlan is the settings as they apply to some bodies. Its Sizes and Layers go by single faces, without AllFaces.
type hexPlan struct {
	HexSettings
	bodies        []Body // with their faces renamed
	segmentations map[*mesh.Mesh]*primal.Segmentation
	solids        []*hexSolid
	faces         []string // the bodies' in order, then the box's
}

// hexSolid is one connected piece of what is meshed.
type hexSolid struct {
	name        string
	whole, side domain.Solid // the side is what the mirrors leave
	mirrors     []hexmesh.Mirror
	size        float64 // the diagonal of its body, or of the bodies that it surrounds
}

func planHex(ctx context.Context, bodies []Body, s HexSettings) (*hexPlan, error) {
	if len(bodies) == 0 || slices.ContainsFunc(bodies, func(b Body) bool { return len(b.Shells) == 0 || slices.Contains(b.Shells, nil) }) {
		return nil, errors.New("there is no surface to mesh")
	}
	p := &hexPlan{HexSettings: s.Clone(), segmentations: map[*mesh.Mesh]*primal.Segmentation{}}
	for i, b := range bodies {
		for k, segmentation := range b.Segmentations[:min(len(b.Segmentations), len(b.Shells))] {
			p.segmentations[b.Shells[k].Mesh] = segmentation
		}
		p.bodies = append(p.bodies, Body{Name: cmp.Or(b.Name, fmt.Sprint("body", i+1)), Shells: slices.Clone(b.Shells), Ignored: b.Ignored})
	}
	findSolids := func() error { return p.findSolids(ctx) }
	for _, step := range []func() error{s.Validate, p.rename, findSolids, p.resolveFaces, p.checkSizes, p.checkLayers} {
		if err := step(); err != nil {
			return nil, &SettingsError{err}
		}
	}
	for _, solid := range p.solids {
		if err := p.halve(ctx, solid); ctx.Err() != nil {
			return nil, ctx.Err()
		} else if err != nil {
			return nil, &SettingsError{p.within(solid, err)}
		}
	}
	return p, nil
}

// shells returns the surfaces of all bodies, in order.
func (p *hexPlan) shells() (shells []*part.Part) {
	for _, b := range p.bodies {
		shells = append(shells, b.Shells...)
	}
	return shells
}

func (p *hexPlan) rename() (err error) {
	shells := p.shells()
	for _, n := range p.Names {
		if shells, err = part.RenameNearest(shells, n.At, n.Name); err != nil {
			return err
		}
	}
	for _, b := range p.bodies {
		shells = shells[copy(b.Shells, shells):]
	}
	return nil
}

func diagonal(shells []*part.Part) float64 {
	lo, hi := domain.Bounds(shells)
	return lo.Dist(hi)
}

func (p *hexPlan) findSolids(ctx context.Context) error {
	var outer []*part.Part
	for _, b := range p.bodies {
		outer = append(outer, b.Shells[0])
		if p.Outside == nil {
			p.solids = append(p.solids, &hexSolid{name: b.Name, whole: b.Shells, size: diagonal(b.Shells)})
		}
	}
	if p.Outside == nil {
		return nil
	}
	for _, name := range domain.BoxFaces {
		if _, taken := areas(outer)[name]; taken {
			return fmt.Errorf("the body has a face %s, and so has the box around it: give the body's another name", name)
		}
	}
	if *p.Outside == (Box{}) {
		p.Outside.Min, p.Outside.Max = domain.AutoBox(outer)
	}
	regions, err := domain.Outside(ctx, outer, p.Outside.Min, p.Outside.Max)
	for i, region := range regions {
		p.solids = append(p.solids, &hexSolid{name: fmt.Sprint("region", i+1), whole: region, size: diagonal(outer)})
	}
	return err
}

// areas returns that of each face of some shells.
func areas(shells []*part.Part) map[string]float64 {
	area := map[string]float64{}
	for _, shell := range shells {
		for _, f := range shell.Faces {
			area[f.Name] += f.Area
		}
	}
	return area
}

// onBox reports whether a face is a side of the box around the bodies.
func (p *hexPlan) onBox(face string) bool {
	return p.Outside != nil && slices.Contains(domain.BoxFaces[:], face)
}

// resolveFaces lists the faces, and spells AllFaces out as those of the bodies.
func (p *hexPlan) resolveFaces() error {
	left := map[string]float64{}
	for _, s := range p.solids {
		maps.Copy(left, areas(s.whole))
	}
	list := func(name string) {
		if _, ok := left[name]; ok {
			p.faces = append(p.faces, name)
			delete(left, name)
		}
	}
	for _, shell := range p.shells() {
		for _, f := range shell.Faces {
			list(f.Name)
		}
	}
	for _, name := range domain.BoxFaces {
		list(name)
	}
	var unknown []string
	for _, name := range slices.Concat(slices.Collect(maps.Keys(p.Sizes)), slices.Collect(maps.Keys(p.Layers))) {
		if name != AllFaces && !slices.Contains(p.faces, name) {
			unknown = append(unknown, fmt.Sprintf("%q", name))
		}
	}
	if slices.Sort(unknown); unknown != nil {
		return fmt.Errorf("there is no face %s; the faces are %s", strings.Join(slices.Compact(unknown), " or "), listed(p.faces))
	}
	p.Sizes, p.Layers = spellOut(p, p.Sizes), spellOut(p, p.Layers)
	return nil
}

func listed(names []string) string {
	const most = 40
	if len(names) > most {
		return fmt.Sprintf("%s and %d more, which `loopcube faces` lists", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

// spellOut returns the wishes of single faces, without those that are 0.
func spellOut[T int | float64](p *hexPlan, wishes map[string]T) map[string]T {
	single := map[string]T{}
	for _, name := range p.faces {
		wish, own := wishes[name]
		if !own && !p.onBox(name) {
			wish = wishes[AllFaces]
		}
		if wish > 0 {
			single[name] = wish
		}
	}
	return single
}

// walls says of each face whether a flow sticks to it. A name decides if it can. Otherwise walls are the faces
// with layers, those that nobody named, and those of a body that lies in the flow.
func (p *hexPlan) walls() []bool {
	solid := map[string]bool{}
	for _, b := range p.bodies {
		for i, shell := range b.Shells {
			for _, f := range shell.Faces {
				solid[f.Name] = solid[f.Name] || f.Anonymous() || i > 0 || p.Outside != nil
			}
		}
	}
	walls := make([]bool, len(p.faces))
	for i, name := range p.faces {
		says := func(word string) bool { return strings.Contains(strings.ToLower(name), word) }
		walls[i] = says("wall") || !says("inlet") && !says("outlet") && (solid[name] || p.Layers[name] > 0)
	}
	return walls
}

// halve cuts a solid down to one side of each of its mirrors.
func (p *hexPlan) halve(ctx context.Context, s *hexSolid) error {
	s.side = s.whole
	axes, _ := p.mirrorAxes()
	for _, axis := range axes {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := p.addMirror(s, axis); err != nil && p.Mirror != AutoMirror {
			return fmt.Errorf("cannot mirror in %c: %w", "xyz"[axis], err)
		}
	}
	return nil
}

func (p *hexPlan) addMirror(s *hexSolid, axis mesh.Axis) error {
	plane, err := s.whole.Symmetry(axis, s.size)
	if err != nil {
		return fmt.Errorf("it is not symmetric about %c = %.6g: %w", "xyz"[axis], plane.At, err)
	}
	for _, face := range p.faces {
		for _, image := range plane.Images[face] {
			if p.Sizes[face] != p.Sizes[image] || p.Layers[face] != p.Layers[image] {
				return fmt.Errorf("%s is the image of %s, so give both the same size and layers", image, face)
			}
		}
	}
	name := fmt.Sprintf("mirror=%c", "xyz"[axis]) // a user cannot give a name with =
	half, err := s.side.Half(plane, name, s.size)
	if err != nil {
		return err
	}
	s.side, s.mirrors = half, append(s.mirrors, hexmesh.Mirror{Axis: axis, At: plane.At, Face: name, Images: plane.Images})
	return nil
}
