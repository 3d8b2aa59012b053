package evolve

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

const (
	// A local search runs at most so many rounds of so many walks, and stops after a few without gain.
	localRounds, localWalks, localPatience = 6, 6, 3
	// localSamples is how many places of loss are drawn, of which only those in the ball count.
	localSamples = 512
	// samePlace is how far, in diagonals, measuring may shift a corner that counts as staying.
	samePlace = 0.04
)

// Overhang is how far, in radii from the centre of its ball, a local search may add and remove corners: a feature
// that reaches out of the ball has to be taken whole.
const Overhang = 1.5

// Ball is the neighbourhood that a local search may change, on the search's mesh.
type Ball struct {
	Centre mesh.Vec
	Radius float64
}

func (b Ball) holds(p mesh.Vec) bool { return p.Dist(b.Centre) <= b.Radius }

// local is a search for changes that add or remove no true corner far outside a ball.
type local struct {
	Ball
	faces  []mesh.Face // in the ball
	before []landmark
}

// landmark is a true corner.
type landmark struct {
	at     mesh.Vec
	labels uint8
}

// Improve returns the best structure that it finds by changing a valid one inside a ball alone. Its
// true corners start on the given vertices. It goes on from one of some proposed structures instead, if
// that is better and the same outside the ball. It needs no Seed, and leaves the population as it is.
func (e *Search) Improve(ctx context.Context, ls []*loops.Loop, corners []mesh.Vertex, ball Ball, proposals [][]*loops.Loop) (*Individual, error) {
	w, l, parent := e.workers[0], &local{Ball: ball}, &primal.Sketch{Crowded: true}
	for _, v := range corners {
		parent.Corners = append(parent.Corners, primal.SketchCorner{Vertex: v})
	}
	for f := range mesh.Face(len(w.mesh.Triangles)) {
		if slices.ContainsFunc(w.mesh.Triangles[f][:], func(v mesh.Vertex) bool { return ball.holds(w.mesh.Points[v]) }) {
			l.faces = append(l.faces, f)
		}
	}
	w.random = rand.New(rand.NewPCG(e.settings.Seed, 0))
	if err := w.load(ls); err != nil {
		return nil, err
	}
	x, err := w.measure(parent, math.Inf(-1))
	if err != nil || len(l.faces) == 0 {
		return x, err
	}
	l.before = w.landmarks(x)
	taken, err := e.breed(ctx, len(proposals), func(w *worker, i int) (*Individual, error) { return l.take(ctx, w, x, proposals[i]) })
	if err != nil {
		return nil, err
	}
	if len(taken) > 0 && taken[0].quality > x.quality {
		x = taken[0]
	}
	for round, stale := 0, 0; round < localRounds && stale < localPatience; round++ {
		before := x.quality
		e.generation++
		if x, err = l.round(ctx, e, x); err != nil {
			return nil, err
		}
		if stale++; x.quality > before+minGain*e.settings.Beta {
			stale = 0
		}
	}
	return x, nil
}

// take returns a proposal without the loops that do not pay, or nil if it differs from x outside the ball.
func (l *local) take(ctx context.Context, w *worker, x *Individual, proposal []*loops.Loop) (*Individual, error) {
	if err := w.load(proposal); err != nil {
		return nil, err
	}
	parent := *x.Sketch
	parent.Crowded = true // or a proposal whose new loops run close together would be turned down
	y, err := w.measure(&parent, math.Inf(-1))
	if y == nil {
		return nil, err
	}
	if y, err = w.trim(ctx, y); err != nil {
		return nil, err
	}
	if !l.allows(w, y) {
		return nil, nil
	}
	return y, nil
}

// round trims x, walks from it, and returns the best of that.
func (l *local) round(ctx context.Context, e *Search, x *Individual) (*Individual, error) {
	trimmed, err := e.breed(ctx, 1, func(w *worker, _ int) (*Individual, error) { return l.trim(ctx, w, x) })
	if err != nil || len(trimmed) == 0 {
		return x, err
	}
	x = trimmed[0]
	walked, err := e.wander(ctx, localWalks, func(_ int, random *rand.Rand) (*Individual, mesh.Face) { return x, l.placeOn(x, random) }, l.allows)
	if err != nil || len(walked) == 0 {
		return x, err
	}
	return walked[0], nil
}

// trim removes each loop that does not earn its price. What it returns knows its misfits in the ball.
func (l *local) trim(ctx context.Context, w *worker, x *Individual) (*Individual, error) {
	for i := len(x.Loops) - 1; i >= 0; i-- {
		if err := cmp.Or(ctx.Err(), w.load(x.Loops)); err != nil {
			return nil, err
		}
		if !w.remove(i) {
			continue
		}
		y, err := w.measure(x.Sketch, x.quality)
		if err != nil {
			return nil, err
		}
		if y != nil && y.quality > x.quality && l.allows(w, y) {
			x, i = y, len(y.Loops) // that may have freed a later one
		}
	}
	if err := w.load(x.Loops); err != nil {
		return nil, err
	}
	again, err := w.measure(x.Sketch, math.Inf(-1))
	if again == nil {
		return x, err
	}
	y := *x
	y.misfits = slices.DeleteFunc(w.builder.Misfits(localSamples), func(f mesh.Face) bool {
		_, inside := slices.BinarySearch(l.faces, f)
		return !inside
	})
	return &y, nil
}

// placeOn is world.placeOn inside the ball.
func (l *local) placeOn(x *Individual, random *rand.Rand) mesh.Face {
	places := x.misfits
	if len(places) == 0 || random.IntN(4) == 0 {
		places = l.faces
	}
	return places[random.IntN(len(places))]
}

// allows reports whether y has the true corners outside the ball that there were before.
func (l *local) allows(w *worker, y *Individual) bool {
	if !slices.Equal(w.s.Loops, y.Loops) && w.failed(w.load(y.Loops)) {
		return false
	}
	now := w.landmarks(y)
	free := Ball{l.Centre, Overhang * l.Radius}
	return covers(now, l.before, free) && covers(l.before, now, free)
}

// covers reports whether each wanted corner outside a ball has one of its own among some others.
func covers(others, wanted []landmark, free Ball) bool {
	taken := make([]bool, len(others))
	for _, c := range wanted {
		if free.holds(c.at) {
			continue
		}
		best, least := -1, samePlace
		for i, other := range others {
			if other.labels == c.labels && !taken[i] && other.at.Dist(c.at) < least {
				best, least = i, other.at.Dist(c.at)
			}
		}
		if best < 0 {
			return false
		}
		taken[best] = true
	}
	return true
}

// landmarks returns the true corners of an individual whose structure is the one being edited.
func (w *worker) landmarks(x *Individual) (marks []landmark) {
	for _, r := range w.s.Regions {
		if len(r.Sides) == 4 {
			continue
		}
		// A corner on no vertex of the mesh has a region too small to hold one.
		c := landmark{at: w.mesh.Centroid(w.s.Crossings[w.s.Ahead(r.Sides[0])].Face)}
		if v := x.Sketch.Corners[len(marks)].Vertex; v >= 0 {
			c.at = w.mesh.Points[v]
		}
		for _, side := range r.Sides {
			c.labels |= 1 << w.s.Crossings[w.s.Ahead(side)].Label
		}
		marks = append(marks, c)
	}
	return marks
}
