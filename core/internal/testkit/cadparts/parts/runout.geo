// A round boss at the edge of a plate. The fillet at its foot runs out through the plate's side.
Box(1) = {0, -30, 0, 50, 60, 8};
Cylinder(2) = {25, 0, 8, 0, 0, 16, 9};
BooleanUnion(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
Fillet{3}{Curve In BoundingBox{14, -11, 7.9, 36, 11, 8.1}}{5}
body() = Volume{:};
Box(10) = {-1, -11.5, -1, 52, 33, 30};
BooleanIntersection{Volume{body()}; Delete;}{Volume{10}; Delete;}
