package remesh

import "loopcube/core/mesh"

// FineFace returns the face of the fine mesh that a coarse face is, with its corners moved. The two lie
// on the same side of every curve that was kept.
func (c *Coarse) FineFace(f mesh.Face) mesh.Face { return c.fineFace[f] }

// CoarseVertex returns the coarse vertex that absorbed a fine one.
func (c *Coarse) CoarseVertex(v mesh.Vertex) mesh.Vertex { return c.cluster[v] }
