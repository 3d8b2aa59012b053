// Package hexplan turns bodies and the settings for their hex mesh into solids to mesh, and joins the meshes of those.
package hexplan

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
	"loopcube/core/internal/remesh"
	"loopcube/core/mesh"
	"loopcube/core/part"
	"loopcube/core/primal"
)

// Body is core.Body, which explains it.
type Body struct {
	Name          string
	Shells        []*part.Part
	Segmentations []*primal.Segmentation
	Ignored       []mesh.Vec
}

// ErrNoSurface says that there is no body, or that one lacks a shell.
var ErrNoSurface = errors.New("there is no surface to mesh")

// Plan is the settings as they apply to some bodies. Its wishes for faces go by single faces, without part.All.
type Plan struct {
	Settings
	Earlier       map[string]*hexmesh.Origin // grids that need not be made again
	Preview       func(*hexmesh.Mesh)
	bodies        []Body // with their faces renamed
	segmentations map[*mesh.Mesh]*primal.Segmentation
	solids        []*solid
	notes         []string
	faces         []string // the bodies' in order, then the box's
}

// solid is one connected piece of what is meshed.
type solid struct {
	name        string
	whole, side domain.Solid // the side is what the mirrors leave
	mirrors     []hexmesh.Mirror
	namedImages map[string]bool // the faces that mirrors reflect onto one with a chosen name
	prism       *domain.Prism   // of a flat case
	round       *round          // if a number of sectors was asked for
	bond        *bond           // if it is several bodies
	periods     []period
	size        float64 // the diagonal of its body, or of the bodies that it surrounds
}

// New makes a plan without any long work. Every error but ErrNoSurface and the context's says that the settings are
// wrong, or do not suit the bodies.
func New(ctx context.Context, bodies []Body, s Settings) (*Plan, error) {
	if len(bodies) == 0 || slices.ContainsFunc(bodies, func(b Body) bool { return len(b.Shells) == 0 || slices.Contains(b.Shells, nil) }) {
		return nil, ErrNoSurface
	}
	p := &Plan{Settings: s, segmentations: map[*mesh.Mesh]*primal.Segmentation{}}
	for i, b := range bodies {
		for k, segmentation := range b.Segmentations[:min(len(b.Segmentations), len(b.Shells))] {
			p.segmentations[b.Shells[k].Mesh] = segmentation
		}
		p.bodies = append(p.bodies, Body{Name: cmp.Or(b.Name, fmt.Sprint("body", i+1)), Shells: slices.Clone(b.Shells), Ignored: b.Ignored})
	}
	findSolids := func() error {
		p.dropNeedles(ctx)
		return p.findSolids(ctx)
	}
	findContacts := func() error { return p.findContacts(ctx) }
	for _, step := range []func() error{s.Validate, p.rename, findSolids, findContacts, p.resolveFaces, p.findPrisms, p.findPeriods, p.checkSizes, p.checkRefinements, p.checkLayers} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	for _, s := range p.solids {
		if err := cmp.Or(p.halve(ctx, s), p.checkRepeat(ctx, s)); ctx.Err() != nil {
			return nil, ctx.Err()
		} else if err != nil {
			return nil, p.within(s, err)
		}
	}
	return p, nil
}

// Faces returns the names of the faces that the mesh will have.
func (p *Plan) Faces() []string { return p.faces }

// shells returns the surfaces of all bodies, in order.
func (p *Plan) shells() (shells []*part.Part) {
	for _, b := range p.bodies {
		shells = append(shells, b.Shells...)
	}
	return shells
}

func (p *Plan) rename() (err error) {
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

// dropNeedles thins out the shells that are mostly needles, unless a segmentation lies on them.
func (p *Plan) dropNeedles(ctx context.Context) {
	for _, b := range p.bodies {
		for i, shell := range b.Shells {
			if p.segmentations[shell.Mesh] != nil {
				continue
			}
			if m, faceOf := remesh.WithoutNeedles(ctx, shell.Mesh, shell.FaceOf); m != shell.Mesh {
				b.Shells[i] = &part.Part{Mesh: m, FaceOf: faceOf, Faces: shell.Faces}
			}
		}
	}
}

func diagonal(shells []*part.Part) float64 {
	lo, hi := domain.Bounds(shells)
	return lo.Dist(hi)
}

func (p *Plan) findSolids(ctx context.Context) error {
	var outer []*part.Part
	for _, b := range p.bodies {
		outer = append(outer, b.Shells[0])
		if p.Outside == nil {
			p.solids = append(p.solids, &solid{name: b.Name, whole: b.Shells, size: diagonal(b.Shells)})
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
		lo, hi := domain.AutoBox(outer)
		p.Outside = &Box{lo, hi}
	}
	if err := checkBox(*p.Outside, diagonal(outer)); err != nil {
		return err
	}
	regions, err := domain.Outside(ctx, outer, p.Outside.Min, p.Outside.Max)
	for i, region := range regions {
		p.solids = append(p.solids, &solid{name: fmt.Sprint("region", i+1), whole: region, size: diagonal(outer)})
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
func (p *Plan) onBox(face string) bool {
	return p.Outside != nil && slices.Contains(domain.BoxFaces[:], face)
}

// resolveFaces lists the faces, and spells part.All out as those of the bodies.
func (p *Plan) resolveFaces() error {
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
	for _, name := range slices.Concat(keys(p.Sizes), keys(p.Layers), keys(p.Across), keys(p.Types), p.periodicFaces()) {
		if name != part.All && !slices.Contains(p.faces, name) {
			unknown = append(unknown, fmt.Sprintf("%q", name))
		}
	}
	if slices.Sort(unknown); unknown != nil {
		return fmt.Errorf("there is no face %s; the faces are %s", strings.Join(slices.Compact(unknown), " or "), listed(p.faces))
	}
	p.Types = spellOut(p, p.Types)
	p.Sizes, p.Layers, p.Across = spellOut(p, p.Sizes), spellOut(p, p.Layers), spellOut(p, p.Across)
	for _, s := range p.solids {
		for face := range areas(s.whole) {
			share(p.Sizes, s.nameOf(face), face)
			share(p.Layers, s.nameOf(face), face)
			share(p.Across, s.nameOf(face), face)
		}
	}
	return nil
}

// share gives one face the wish of another, if that has any.
func share[T int | float64](wishes map[string]T, from, to string) {
	if wish, ok := wishes[from]; ok {
		wishes[to] = wish
	}
}

func keys[T any](wishes map[string]T) []string { return slices.Collect(maps.Keys(wishes)) }

func listed(names []string) string {
	const most = 40
	if len(names) > most {
		return fmt.Sprintf("%s and %d more, which `loopcube faces` lists", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

// spellOut returns the wishes of single faces, without those that are the zero value. A wish for all faces leaves out
// those of the box, and the periodic and empty ones.
func spellOut[T comparable](p *Plan, wishes map[string]T) map[string]T {
	single := map[string]T{}
	for _, name := range p.faces {
		wish, own := wishes[name]
		if !own && !p.onBox(name) && !p.isPeriodic(name) && p.Types[name] != hexmesh.PatchEmpty {
			wish = wishes[part.All]
		}
		if wish != *new(T) {
			single[name] = wish
		}
	}
	return single
}

// walls says of each face whether a flow sticks to it. Its type decides, or else its name. Otherwise walls are the faces
// with layers, those that nobody named, and those of a body that lies in the flow.
func (p *Plan) walls() []bool {
	rigid := map[string]bool{}
	for _, b := range p.bodies {
		for i, shell := range b.Shells {
			for _, f := range shell.Faces {
				rigid[f.Name] = rigid[f.Name] || f.Anonymous() || i > 0 || p.Outside != nil
			}
		}
	}
	walls := make([]bool, len(p.faces))
	for i, name := range p.faces {
		says := func(word string) bool { return strings.Contains(strings.ToLower(name), word) }
		walls[i] = says("wall") || !says("inlet") && !says("outlet") && (rigid[name] || p.Layers[name] > 0)
		if given, ok := p.Types[name]; ok || p.isPeriodic(name) {
			walls[i] = given == hexmesh.PatchWall
		}
	}
	return walls
}
