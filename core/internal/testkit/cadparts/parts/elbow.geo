// A tube with a bend of 90 degrees between two straight ends.
For i In {0:1}
  r = 8 - 2*i;
  Torus(10*i+1) = {0, 0, 0, 25, r, Pi/2};
  Cylinder(10*i+2) = {25, 0, 0, 0, -20, 0, r};
  Cylinder(10*i+3) = {0, 25, 0, -30, 0, 0, r};
  BooleanUnion(10*i+4) = {Volume{10*i+1}; Delete;}{Volume{10*i+2, 10*i+3}; Delete;};
EndFor
BooleanDifference{Volume{4}; Delete;}{Volume{14}; Delete;}
