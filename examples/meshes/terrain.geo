// The air over a ridge, in hexahedra that follow the ground. The wind blows along x, and z is up.
// gmsh -3 terrain.geo -o terrain.msh
DefineConstant[ n = 3 ];
length = 2; height = 0.5; samples = 24;

// The two sides. The ridge is higher on one, and lies further downwind on the other.
For s In {0:1}
  For i In {0:samples}
    x = length * i / samples;
    Point(100 * s + i + 1) = {x, s, (0.2 - 0.1 * s) * Exp(-((x - 0.9 - 0.3 * s) / 0.3)^2)};
  EndFor
  Point(100 * s + 50) = {length, s, height};
  Point(100 * s + 51) = {0, s, height};
  Spline(10 * s + 1) = {100 * s + 1 : 100 * s + samples + 1};
  Line(10 * s + 2) = {100 * s + samples + 1, 100 * s + 50};
  Line(10 * s + 3) = {100 * s + 50, 100 * s + 51};
  Line(10 * s + 4) = {100 * s + 51, 100 * s + 1};
  Curve Loop(5 + s) = {10 * s + 1 : 10 * s + 4};
EndFor
corners[] = {1, samples + 1, 50, 51};
For k In {0:3}
  Line(21 + k) = {corners[k], 100 + corners[k]};
EndFor
For k In {0:3}
  Curve Loop(1 + k) = {1 + k, 21 + (k + 1) % 4, -(11 + k), -(21 + k)};
EndFor
For k In {1:6}
  Surface(k) = {k};
EndFor
Surface Loop(1) = {1:6};
Volume(1) = {1};

Transfinite Curve{1, 3, 11, 13} = 4 * n + 1;
Transfinite Curve{21:24} = 2 * n + 1;
Transfinite Curve{2, 4, 12, 14} = n + 1;
Transfinite Surface{1:6};
Recombine Surface{1:6};
Transfinite Volume{1};

Physical Surface("ground") = {1};
Physical Surface("outflow") = {2};
Physical Surface("sky") = {3};
Physical Surface("inflow") = {4};
Physical Surface("sides") = {5, 6};
Physical Volume("air") = {1};
