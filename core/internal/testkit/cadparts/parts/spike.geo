// A square bar that ends in the tip of a pyramid.
Box(1) = {-6, -6, 0, 12, 12, 45};
For i In {0:3}
  Box(2+i) = {0, -20, 0, 20, 40, 60};
  Rotate{{0, 1, 0}, {0, 0, 0}, -Pi/9}{Volume{2+i};}
  Translate{6, 0, 24}{Volume{2+i};}
  Rotate{{0, 0, 1}, {0, 0, 0}, i*Pi/2}{Volume{2+i};}
EndFor
BooleanDifference{Volume{1}; Delete;}{Volume{2:5}; Delete;}
