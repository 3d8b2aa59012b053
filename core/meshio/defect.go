package meshio

import "loopcube/core/mesh"

// Kind tells defects apart by their remedy.
type Kind int

// The kinds of defect.
const (
	Holes       Kind = iota + 1 // remedy: Options.FillHoles
	Bodies                      // remedy: Options.Body
	Cavity                      // bodies, all inside the largest; remedy: Options.Body
	NonManifold                 // edges with more than two triangles; mend them in a mesh editor
	OneSided                    // no consistent outside, or no volume; mend it in a mesh editor
)

// Defect is the error for a file that was read, but whose surface has a fault that can be mended in
// more than one way.
type Defect struct {
	Kind  Kind
	Count int // of holes, bodies or edges

	// Places are polylines in the file's coordinates, largest first: the rim of each hole, a box
	// around each body (Places[n-1] is Options.Body n), or each faulty edge. There are at most 1000.
	Places [][]mesh.Vec

	// Points and Triangles are the surface as far as it was mended, to show the places on.
	Points    []mesh.Vec
	Triangles [][3]mesh.Vertex

	message string
}

// Error names the fault, its place and the remedy.
func (d *Defect) Error() string { return d.message }
