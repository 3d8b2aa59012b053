// Package format parses mesh files into triangles, one file per format. It mends only what is
// wrong with a file's notation; what is wrong with the surface is left to the caller.
package format

import (
	"errors"
	"fmt"
	"slices"

	"loopcube/core/internal/geom/polygon"
	"loopcube/core/mesh"
)

// Limits, well above real use.
const (
	MaxElements = 20_000_000 // triangles, and cells of a volume mesh
	MaxVertices = 3 * MaxElements
	MaxFile     = 4 << 30 // bytes

	maxUnpacked = 2 << 30 // bytes
)

const simplify = "simplify the mesh first (MeshLab: Quadric Edge Collapse Decimation)"

var (
	errTooManyElements = fmt.Errorf("it passes the limit of %d million triangles or cells; %s", MaxElements/1_000_000, simplify)
	errTooManyVertices = fmt.Errorf("it passes the limit of %d million vertices; %s", MaxVertices/1_000_000, simplify)
)

func truncated(format string, args ...any) error {
	return fmt.Errorf("the file is truncated: %s; copy or export it again", fmt.Sprintf(format, args...))
}

// Soup is a file's surface, in the file's order. Coordinates are finite and indices in range.
type Soup struct {
	Points    []mesh.Vec
	Triangles [][3]mesh.Vertex
	Repairs   []string
	Warnings  []string
	Notes     []string // what is worth knowing about a sound file

	// FromCells is set if the triangles are the boundary of a volume, and so not the file's own.
	FromCells bool

	// Sag is how far the triangles may be from the exact surface that they were made from, or 0.
	Sag float64

	labels  []Label // the first is empty
	labelOf []int32 // per triangle of the file; nil if there are no labels

	// Short is set if the file ended earlier than it announced. That does no harm if the surface
	// is closed, and is the cause to report if it is not.
	Short error
}

// DropUnused removes the points that no triangle names, and returns how many there were.
func (s *Soup) DropUnused() int {
	index := make([]mesh.Vertex, len(s.Points))
	for _, t := range s.Triangles {
		index[t[0]], index[t[1]], index[t[2]] = 1, 1, 1
	}
	count := 0
	for _, used := range index {
		count += int(used)
	}
	if count == len(index) {
		return 0
	}
	kept := make([]mesh.Vec, 0, count)
	for v, used := range index {
		if used != 0 {
			index[v], kept = mesh.Vertex(len(kept)), append(kept, s.Points[v])
		}
	}
	for f, t := range s.Triangles {
		s.Triangles[f] = [3]mesh.Vertex{index[t[0]], index[t[1]], index[t[2]]}
	}
	s.Points = kept
	return len(index) - len(kept)
}

// Note adds a repair, unless it is listed already.
func (s *Soup) Note(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(s.Repairs, text) {
		s.Repairs = append(s.Repairs, text)
	}
}

// Counted puts a number before a noun.
func Counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

// push is append with doubling, which copies a long list once where append copies it four times.
func push[T any](list []T, value T) []T {
	if len(list) == cap(list) {
		list = slices.Grow(list, len(list))
	}
	return append(list, value)
}

// rings is a list of vertex lists in flat arrays.
type rings struct {
	corners []mesh.Vertex
	ends    []int32
	labels  []int32
}

// end closes the ring of the corners added since the last call.
func (r *rings) end(label int32) {
	r.ends, r.labels = push(r.ends, int32(len(r.corners))), push(r.labels, label)
}

func (r *rings) at(i int) []mesh.Vertex {
	if i == 0 {
		return r.corners[:r.ends[0]]
	}
	return r.corners[r.ends[i-1]:r.ends[i]]
}

// fingerprint is the same for two lists of the same vertices, in whatever order.
func fingerprint(vertices []mesh.Vertex) uint64 {
	var sum uint64
	for _, v := range vertices {
		sum += Mix(uint64(v))
	}
	return sum
}

// Mix is the SplitMix64 hash.
func Mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// triangulate appends the faces to s.Triangles, in order.
func (s *Soup) triangulate(faces *rings) error {
	count := 0
	for i := range faces.ends {
		count += max(len(faces.at(i))-2, 1)
	}
	if count > MaxElements {
		return errTooManyElements
	}
	s.Triangles = slices.Grow(s.Triangles, count)
	cutter := polygon.NewCutter(s.Points)
	first := map[uint64]int{}
	for i := range faces.ends {
		switch ring := faces.at(i); len(ring) {
		case 0:
		case 1, 2, 3: // a face without area is kept, to be counted among the repairs
			s.Triangles = append(s.Triangles, [3]mesh.Vertex{ring[0], ring[len(ring)/2], ring[len(ring)-1]})
		default:
			// A repeated polygon must give repeated triangles, wherever it starts.
			key := fingerprint(ring)
			if j, ok := first[key]; ok && len(faces.at(j)) == len(ring) {
				ring = faces.at(j)
			} else {
				first[key] = i
			}
			s.Triangles, _ = cutter.Cut(s.Triangles, ring)
		}
		for len(s.labels) > 1 && len(s.labelOf) < len(s.Triangles) {
			s.labelOf = push(s.labelOf, faces.labels[i])
		}
	}
	if cutter.Exhausted() {
		return errors.New("its concave polygons have too many corners; export it with triangulated faces")
	}
	return nil
}
