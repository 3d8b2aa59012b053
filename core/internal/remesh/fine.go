package remesh

import "loopcube/core/mesh"

// FineFace returns the face of the fine mesh that a coarse face is, with its corners moved. The two lie
// on the same side of every curve that was kept.
func (c *Coarse) FineFace(f mesh.Face) mesh.Face { return c.fineFace[f] }
