// A block with all twelve edges filleted, so that its corners are parts of spheres.
Box(1) = {0, 0, 0, 40, 25, 15};
Fillet{1}{1:12}{3}
