// A plate with rounded corners, a bored boss with a filleted foot, and a small pin.
Rectangle(1) = {0, 0, 0, 70, 44, 6};
Extrude{0, 0, 6}{Surface{1};}
Cylinder(2) = {24, 22, 6, 0, 0, 14, 11};
Cylinder(3) = {56, 14, 6, 0, 0, 7, 2.5};
BooleanUnion(4) = {Volume{1}; Delete;}{Volume{2, 3}; Delete;};
Fillet{4}{Curve In BoundingBox{11, 9, 5.9, 37, 35, 6.1}}{2.5}
body() = Volume{:};
Cylinder(10) = {24, 22, -1, 0, 0, 22, 6};
BooleanDifference{Volume{body()}; Delete;}{Volume{10}; Delete;}
