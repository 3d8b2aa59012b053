// An angle bracket with an inner and an outer fillet, and a hole in each leg.
Box(1) = {0, 0, 0, 60, 30, 8};
Box(2) = {0, 0, 0, 8, 30, 45};
BooleanUnion(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
Fillet{3}{Curve In BoundingBox{7.9, -1, 7.9, 8.1, 31, 8.1}}{6}
Fillet{Volume{:}}{Curve In BoundingBox{-0.1, -1, -0.1, 0.1, 31, 0.1}}{10}
body() = Volume{:};
Cylinder(10) = {44, 15, -1, 0, 0, 10, 5};
Cylinder(11) = {-1, 15, 32, 10, 0, 0, 4};
BooleanDifference{Volume{body()}; Delete;}{Volume{10, 11}; Delete;}
