// A square post on a plate. The fillets round its foot meet in mitres.
Box(1) = {0, 0, 0, 50, 40, 8};
Box(2) = {16, 13, 8, 18, 14, 22};
BooleanUnion(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
Fillet{3}{Curve In BoundingBox{15, 12, 7.9, 35, 28, 8.1}}{3}
