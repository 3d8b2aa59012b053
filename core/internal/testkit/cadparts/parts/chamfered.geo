// A block with its top edges chamfered and a countersunk hole.
Box(1) = {0, 0, 0, 40, 30, 14};
top() = Surface In BoundingBox{-1, -1, 13.9, 41, 31, 14.1};
Chamfer{1}{Curve In BoundingBox{-1, -1, 13.9, 41, 31, 14.1}}{top(0), top(0), top(0), top(0)}{2.5}
body() = Volume{:};
Cylinder(10) = {20, 15, -1, 0, 0, 16, 4};
Cone(11) = {20, 15, 10, 0, 0, 5, 3, 8};
BooleanDifference{Volume{body()}; Delete;}{Volume{10, 11}; Delete;}
