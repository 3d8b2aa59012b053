// A shaft of three diameters, with a filleted shoulder, a sharp one and a chamfered end.
Cylinder(1) = {0, 0, 0, 35, 0, 0, 8};
Cylinder(2) = {35, 0, 0, 30, 0, 0, 14};
Cylinder(3) = {65, 0, 0, 23, 0, 0, 10};
Cone(4) = {88, 0, 0, 2, 0, 0, 10, 8};
BooleanUnion(5) = {Volume{1}; Delete;}{Volume{2:4}; Delete;};
Fillet{5}{Curve In BoundingBox{34.9, -9, -9, 35.1, 9, 9}}{2}
