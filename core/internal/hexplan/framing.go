package hexplan

import (
	"context"
	"iter"
	"slices"
	"strings"

	"loopcube/core/hexmesh"
	"loopcube/core/internal/domain"
	"loopcube/core/internal/frame"
	"loopcube/core/internal/remesh"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

// fieldTriangles is about how many triangles a smooth field is found on, if the model has fewer.
const fieldTriangles = 12_000

// framing is one way to mesh a solid: which piece of it the mesher gets, in which frame, and how the rest follows.
type framing struct {
	*solid
	name string
	// cells returns the linear mesh of the solid's side, perhaps with the error that makes it unfit. Each further try
	// has slightly smaller cells.
	cells func(ctx context.Context, w *work, try int) (*hexmesh.Mesh, error)
	// otherField, if set, is that of the Job.
	otherField func(ctx context.Context) *frame.Field
	// arc, if set, bends the edges of curved cells.
	arc func(a, b mesh.Vec) mesh.Vec
	// assembled says that the mesher's measures are not those of the cells.
	assembled bool
	// finished says that cells returns the whole solid with its layers, and that no other framing can do better.
	finished bool
	// lastResort says that it is tried only if no other has given a faithful mesh.
	lastResort bool
	// repeated says that the mesher gets one of many equal sectors. That is little work, and the whole seldom does better.
	repeated bool
	// spare says that nobody asked for it, and that a plainer one follows.
	spare bool
}

// String says in a few words how the cells are laid out.
func (f framing) String() string {
	var axes []string
	for _, m := range f.mirrors {
		axes = append(axes, string("xyz"[m.Axis]))
	}
	if axes == nil {
		return f.name
	}
	return f.name + ", mirrored in " + strings.Join(axes, " and ")
}

// framings yields those worth trying, the most regular first. Those are also the quickest.
func (p *Plan) framings(ctx context.Context, s *solid) iter.Seq[framing] {
	return func(yield func(framing) bool) {
		if f, found := p.cGrid(s); found && !yield(f) {
			return
		}
		if only, settled := p.settled(ctx, s); settled {
			yield(only)
			return
		}
		yieldSpare := func(f framing) bool {
			f.spare = p.Frame != frame.Following && !f.repeated
			return yield(f)
		}
		for _, find := range []func(context.Context, *solid) (framing, bool){p.periodicPolar, p.polar} {
			if f, found := find(ctx, s); found && !yieldSpare(f) {
				return
			}
		}
		half := p.mirroredUnasked(ctx, s)
		f, bent := p.clearlyBent(ctx, s, half)
		if bent && !yieldSpare(f) {
			return
		}
		for _, piece := range slices.Compact([]*solid{half, s}) {
			plain := fixed(piece)
			plain.lastResort, plain.spare = p.Frame == frame.Following, piece != s
			if !bent || piece != half {
				plain.otherField = func(ctx context.Context) *frame.Field { return p.field(ctx, piece, frame.Likely) }
			}
			if !yield(plain) {
				return
			}
		}
	}
}

// settled returns the framing that the settings, or a given segmentation, leave no choice about.
func (p *Plan) settled(ctx context.Context, s *solid) (_ framing, settled bool) {
	switch given := slices.IndexFunc(s.side, func(shell *part.Part) bool { return p.segmentations[shell.Mesh] != nil }); {
	case s.prism != nil:
		return flat(s), true
	case p.Repeat > 1:
		return p.polar(ctx, s)
	case given >= 0 && p.segmentations[s.side[given].Mesh].Field != nil:
		return inFields(s, followName, domain.Piece{Solid: s.side}), true
	default:
		return fixed(s), given >= 0
	}
}

const followName = "following the part"

func fixed(s *solid) framing { return inFields(s, "fixed", domain.Piece{Solid: s.side}) }

// inFields returns the framing in which the mesher gets all of a solid's side.
func inFields(s *solid, name string, piece domain.Piece) framing {
	return framing{solid: s, name: name, cells: func(ctx context.Context, w *work, try int) (*hexmesh.Mesh, error) {
		return w.joinedGrid(ctx, s, piece, finer(w.buildOptions(s), try))
	}}
}

// clearlyBent returns the framing in a smooth field, if that is asked for or the solid calls for it. The whole
// decides, since the rims of a half's cuts hide how well the field suits.
func (p *Plan) clearlyBent(ctx context.Context, whole, half *solid) (_ framing, found bool) {
	if p.Frame == frame.Following {
		return p.following(ctx, half, frame.Always)
	}
	f, found := p.following(ctx, whole, frame.Clear)
	if found && half != whole {
		if mirrored, found := p.following(ctx, half, frame.Likely); found {
			return mirrored, true
		}
	}
	return f, found
}

// following returns the framing in a smooth field.
func (p *Plan) following(ctx context.Context, s *solid, need frame.Need) (_ framing, found bool) {
	field := p.field(ctx, s, need)
	return inFields(s, followName, domain.Piece{Solid: s.side, Fields: []*frame.Field{field}}), field != nil
}

// field returns one that follows a solid, or nil. The shells of one solid would have to share theirs, and the sides
// of a box round a body are best left as they are.
func (p *Plan) field(ctx context.Context, s *solid, need frame.Need) *frame.Field {
	if p.Frame == frame.Fixed || len(s.side) > 1 || p.Outside != nil {
		return nil
	}
	field, _ := frame.Follow(ctx, remesh.Refine(s.side[0].Mesh, fieldTriangles), mesh.Identity(), need)
	return field
}

// repeatsUnasked reports whether a solid's symmetries may be used. Cells round a hole cannot be counted once it is cut.
func (p *Plan) repeatsUnasked(s *solid) bool {
	return (p.Repeat == AutoRepeat || p.Repeat == 0 && p.Frame != frame.Fixed) && p.Around == 0 && p.uncut(s)
}

// uncut reports whether the settings leave it open where a solid is cut.
func (p *Plan) uncut(s *solid) bool {
	return p.Outside == nil && p.Mirror == "" && s.periods == nil && s.bond == nil && p.ignoredOn(s.whole) == nil
}

// mirroredUnasked returns the solid with all the mirrors that it has, or s itself.
func (p *Plan) mirroredUnasked(ctx context.Context, s *solid) *solid {
	if !p.repeatsUnasked(s) {
		return s
	}
	half := *s
	for axis := range mesh.Axis(3) {
		if next := half; ctx.Err() == nil && p.addMirror(&next, axis) == nil && !next.halvesKnifeEdge() && !p.halvesSizedFace(&next) {
			half = next
		}
	}
	if half.mirrors == nil {
		return s
	}
	half.noteNamedImages()
	return &half
}

// halvesSizedFace reports whether a solid's latest mirror cuts a face that has a size. Half a hole gets no O-grid.
func (p *Plan) halvesSizedFace(s *solid) bool {
	images := s.mirrors[len(s.mirrors)-1].Images
	return slices.ContainsFunc(keys(p.Sizes), func(face string) bool { return slices.Contains(images[face], face) })
}
