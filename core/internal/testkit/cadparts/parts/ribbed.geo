// An angle stiffened by two triangular ribs, which taper to nothing.
Box(1) = {0, 0, 0, 45, 50, 5};
Box(2) = {0, 0, 0, 5, 50, 35};
For i In {0:1}
  Wedge(3+i) = {5, 5, -14-26*i, 32, 24, 4, 0};
  Rotate{{1, 0, 0}, {0, 0, 0}, Pi/2}{Volume{3+i};}
EndFor
BooleanUnion{Volume{1}; Delete;}{Volume{2:4}; Delete;}
