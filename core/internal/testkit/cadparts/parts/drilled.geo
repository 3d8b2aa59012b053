// A block with one large bore, two small through holes, and small blind holes in two faces.
Box(1) = {0, 0, 0, 70, 40, 16};
Cylinder(2) = {24, 20, -1, 0, 0, 18, 10};
Cylinder(3) = {60, 9, -1, 0, 0, 18, 1.5};
Cylinder(4) = {56, 31, -1, 0, 0, 18, 1.5};
Cylinder(5) = {46, 17, 9, 0, 0, 8, 1.25};
Cylinder(6) = {62, 21, 8, 9, 0, 0, 2};
BooleanDifference{Volume{1}; Delete;}{Volume{2:6}; Delete;}
