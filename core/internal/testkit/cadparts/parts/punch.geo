// A centre punch: a round shank that ends in the tip of a cone.
Cylinder(1) = {0, 0, 0, 0, 0, 30, 6};
Cone(2) = {0, 0, 30, 0, 0, 12, 6, 0};
BooleanUnion{Volume{1}; Delete;}{Volume{2}; Delete;}
