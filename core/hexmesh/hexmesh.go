// Package hexmesh fills a segmented surface with hexahedra.
package hexmesh

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"loopcube/core/hexmesh/internal/adapt"
	"loopcube/core/hexmesh/internal/lattice"
	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/internal/base/chunks"
	"loopcube/core/internal/base/fault"
	"loopcube/core/mesh"
	"loopcube/core/part"
	"loopcube/core/primal"
)

// DefaultCells is the resolution that Options.Cells defaults to.
const DefaultCells = 20_000

// DefaultTolerance is the Hausdorff distance, in percent of the box diagonal, up to which a mesh is faithful.
const DefaultTolerance = 0.5

// MaxCells is the finest resolution.
const MaxCells = 5_000_000

// Options steers Build. The zero value is the default.
type Options struct {
	// Cells is about how many cells to make. Every edge of the polycube gets at least one.
	Cells int
	// Progress, if set, is called with a few words on the current stage, and a share that rises from 0 to 1.
	// Calls come from the goroutine that called Build.
	Progress func(stage string, done float64)
	// Tolerance is the largest Hausdorff distance wanted, in percent of the box diagonal; 0 is DefaultTolerance.
	// Unless Cells or Size is set, cells are added until it holds.
	Tolerance float64
	// Size is the length of a cell's edges, in place of Cells. FaceSizes has shorter ones for faces, by name.
	Size      float64
	FaceSizes map[string]float64
	// Around and Through are the fewest cells round a hole, and through a wall.
	Around, Through int
	// Across is the fewest cells across a face, by name, the way that it curves most.
	Across map[string]int
	// Refine has boxes with an edge length of their own.
	Refine []Refinement
	// AllBorders makes the cells follow every border between faces. Otherwise a smooth border between two faces
	// that have only numbers, and no size, rows or wall, is followed where that costs little.
	AllBorders bool
	// Walls asks for one sheet of cells under each of these faces, about as thick as given. The sheet ends on
	// the neighbouring faces.
	Walls map[string]float64
	// Outside says that the solid is the space round a body: cells grow away from all faces but those of Far.
	Outside bool
	Far     []string
	// Seams names faces whose quads have to match others. No local edit changes their pattern.
	Seams []string
	// Periods are pairs of those that get one pattern, with their vertices near each other's images.
	Periods []Period
	// Share, if set, is the part of the whole that this solid is. It gets that part of the default cells.
	Share float64
	// Part has the model's faces, on any mesh of its surface. Without it, they are what sharp curves enclose.
	Part *part.Part
	// Ignored has a point on each sharp curve that the mesh need not follow.
	Ignored []mesh.Vec
	// Cavities are the voids in the solid. All segmentations must have one frame.
	Cavities []Shell
	// AllCurves follows every sharp edge, even on a surface whose edges look like the noise of a scan.
	AllCurves bool
	// Others, if set, is asked for other segmentations when a mesh stays poor. It is told those of the best mesh so
	// far, if any, and its worst places. It returns one for the outer shell and each cavity, or nil if it has no more.
	Others func(ctx context.Context, best []*primal.Segmentation, places []mesh.Vec) []*primal.Segmentation
	// Reframed, if set, is asked once in the same way, for segmentations in a frame that follows the part.
	Reframed func(ctx context.Context) []*primal.Segmentation
	// Spent is the share of its usual work that Build counts as done, when a solid is meshed in several ways.
	Spent float64
	// Spare says that another way will follow, so Build gives up if its first mesh is far off.
	Spare bool
	// Deadline, unless it is zero, is when Build stops looking for a better mesh. The first one is always finished.
	Deadline time.Time
	// Preview, if set, is called with rough meshes on the way. They have no Quality, and may have inverted cells.
	Preview func(*Mesh)
	// Workers is the number of goroutines; 0 means one per core.
	Workers int
}

// Refinement is a box along the model's axes, and the length of the edges in it.
type Refinement struct {
	Min  mesh.Vec `json:"min"`
	Max  mesh.Vec `json:"max"`
	Size float64  `json:"size"`
}

// Period is two faces, by name, and the motion from the first to the second: a rotation, and then a shift.
type Period struct {
	From, To string
	Rotation mesh.Frame
	Shift    mesh.Vec
}

// ErrNoMatch says that no mesh was found in which the two faces of each Period have one pattern of quads.
var ErrNoMatch = adapt.ErrNoMatch

// Shell is a closed surface, with its normals out of what it encloses. Its Part is optional.
type Shell struct {
	Segmentation *primal.Segmentation
	Part         *part.Part
}

func (o Options) validate() error {
	if o.Workers < 0 {
		return fmt.Errorf("cannot use %d workers", o.Workers)
	}
	if o.Cells < 0 || o.Cells > MaxCells {
		return fmt.Errorf("cannot make %d cells: ask for 1 to %d", o.Cells, MaxCells)
	}
	lengths := slices.Concat([]float64{o.Size, o.Tolerance, o.Share}, slices.Collect(maps.Values(o.FaceSizes)), slices.Collect(maps.Values(o.Walls)))
	if slices.ContainsFunc(lengths, func(x float64) bool { return !(x >= 0 && x < math.Inf(1)) }) {
		return errors.New("sizes and the tolerance must be positive numbers")
	}
	return nil
}

// Mesh is a conforming mesh of hexahedra, in the model's coordinates.
type Mesh struct {
	Points  []mesh.Vec
	Cells   [][8]int32 // corners in the order 000 100 110 010 001 101 111 011
	Quads   [][4]int32 // the boundary, counter-clockwise as seen from outside
	PatchOf []int32    // per quad, the patch of the segmentation nearest to its centre
	Quality Quality
	FaceOf  []int32  // per quad, the face of the model that it lies on
	Faces   []string // the names of the faces
	Flaws   []Flaw   // why the mesh is not faithful
	Walls   []bool   // per face, whether it is a solid wall to a flow
	// Types has the type of each face in OpenFOAM. Where it is empty or nil, Walls decides.
	Types []PatchType
	// Periodic lists the faces whose nodes match.
	Periodic []Periodic
	// Approximated names the faces with a smooth border that no edges follow. Each quad counts for the face under its centre.
	Approximated []string

	// Frame says in a few words how core.Hex laid the cells out, such as "polar, 17 equal sectors".
	Frame string
	// Notes are worth knowing, but no faults. Each is a sentence without its full stop.
	Notes []string

	// Element is the kind of the cells. Nodes has the further points of quadratic ones, in VTK's order: 12 or 19
	// for each cell in turn.
	Element Element
	Nodes   []int32

	// Bodies has the names of several separate bodies, and BodyOf that of each cell. Both are nil for one.
	Bodies []string
	BodyOf []int32

	// Hurried says that a deadline ended the search for a better mesh.
	Hurried bool
	// Origin is what Build made the mesh from. Later steps, such as Finish, leave it nil.
	Origin *Origin
	// Origins has that of each grid in a mesh from core.Hex, by a key that is the same for the same work.
	Origins map[string]*Origin
	// Unkept has, for each Edit, why it was not made, or nil.
	Unkept []error
}

// Flaw is one way in which a mesh is off.
type Flaw struct {
	What   string     // a sentence without its full stop
	Places []mesh.Vec // the worst first; none if the flaw has no place
}

// CellFaces returns the corners of a cell's six faces, counter-clockwise as seen from outside.
func CellFaces() [6][4]int {
	return volume.Sides
}

// ErrOverlap says that the polycube bounds no solid, so there is nothing to fill.
var ErrOverlap = lattice.ErrOverlap

// InvertedError says that the best mesh found is unfit for a solver: cells are inverted, overlap each other, or
// lie outside the model.
type InvertedError struct {
	Count  int
	Places []mesh.Vec // the centres of those cells
}

func (e *InvertedError) Error() string {
	const shown = 3
	var places []string
	for _, p := range e.Places[:min(shown, len(e.Places))] {
		places = append(places, fmt.Sprintf("(%.6g, %.6g, %.6g)", p[0], p[1], p[2]))
	}
	if len(e.Places) > shown {
		places = append(places, "...")
	}
	return fmt.Sprintf("the hex mesh has inverted cells, or cells that overlap or lie outside the model: %d, at %s; "+
		"the optimizer did not converge there, so try another number of cells, or a segmentation with more detail at those places", e.Count, strings.Join(places, ", "))
}

// ShapeError says that the best mesh found has valid cells, but has lost the shape of the model: most of its sharp
// edges, or a quarter of its volume.
type ShapeError struct {
	Quality Quality
	Places  []mesh.Vec // where it is furthest off
}

func (e *ShapeError) Error() string {
	kept := ""
	if e.Quality.HasSharp {
		kept = fmt.Sprintf(" and %.0f%% of its sharp edges", 100*e.Quality.Sharp)
	}
	return fmt.Sprintf("the hex mesh has lost the model's shape: it has %.0f%% of its volume%s; ask for more cells", 100*e.Quality.Volume, kept)
}

// Build meshes the solid inside a valid segmentation. The result depends on the arguments alone.
// If cells stay inverted, it returns the mesh together with an *InvertedError, and if it has lost the model's
// shape, with a *ShapeError.
func Build(ctx context.Context, s *primal.Segmentation, o Options) (*Mesh, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	ctx = chunks.WithWorkers(ctx, o.Workers)
	var m *Mesh
	err := fault.Catch(func() (err error) {
		m, err = (&builder{Options: o}).build(ctx, append([]Shell{{s, o.Part}}, o.Cavities...))
		return err
	})
	return m, err
}
