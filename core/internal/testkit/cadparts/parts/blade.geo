// A blade with a knife edge of 22 degrees, and a hole.
Point(1) = {0, -3, 0};
Point(2) = {20, -3, 0};
Point(3) = {35.4, 0, 0};
Point(4) = {20, 3, 0};
Point(5) = {0, 3, 0};
For i In {1:5}
  Line(i) = {i, i%5 + 1};
EndFor
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};
Extrude{0, 0, 50}{Surface{1};}
Cylinder(2) = {10, -4, 25, 0, 8, 0, 4};
BooleanDifference{Volume{1}; Delete;}{Volume{2}; Delete;}
