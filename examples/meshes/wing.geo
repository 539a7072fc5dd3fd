// Half of a swept, tapered wing with NACA 0015 sections and root chord 1, pitched up by 12.5 degrees.
// x runs downstream, y up and z along the span.  gmsh -3 wing.geo -o wing.msh
DefineConstant[ h = 0.1 ];
angle = 12.5 * Pi / 180; sweep = 35 * Pi / 180; span = 1.2; taper = 0.5; n = 6;

// Each section is a polygon from the leading edge over the top, and back underneath.
For s In {0:1}
  chord = 1 + s * (taper - 1);
  For i In {0:2*n-1}
    c = (1 - Cos(Pi * i / n)) / 2;
    half = 0.75 * (0.2969 * Sqrt(c) - 0.126 * c - 0.3516 * c^2 + 0.2843 * c^3 - 0.1036 * c^4);
    along = s * span * Tan(sweep) + chord * c;
    up = chord * half * ((i < n) ? 1 : -1);
    Point(100 * s + i + 1) = {along * Cos(angle) + up * Sin(angle), up * Cos(angle) - along * Sin(angle), s * span};
  EndFor
  For i In {0:2*n-1}
    Line(100 * s + i + 1) = {100 * s + i + 1, 100 * s + (i + 1) % (2 * n) + 1};
  EndFor
  Curve Loop(100 * s + 50) = {100 * s + 1 : 100 * s + 2 * n};
EndFor
For i In {1:2*n}
  Line(200 + i) = {i, 100 + i};
EndFor
front[] = {}; back[] = {};
For i In {1:2*n}
  Curve Loop(i) = {i, 200 + i % (2 * n) + 1, -(100 + i), -(200 + i)};
  Plane Surface(i) = {i};
  If (i > n / 2 && i <= 3 * n / 2)
    back[] += {i};
  Else
    front[] += {i};
  EndIf
EndFor
Plane Surface(50) = {150};

// The tunnel.
For s In {0:1}
  Point(301 + 10 * s) = {-1.5, -1.7, 2.6 * s}; Point(302 + 10 * s) = {4.5, -1.7, 2.6 * s};
  Point(303 + 10 * s) = {4.5, 1.3, 2.6 * s}; Point(304 + 10 * s) = {-1.5, 1.3, 2.6 * s};
  For i In {1:4}
    Line(300 + 10 * s + i) = {300 + 10 * s + i, 300 + 10 * s + i % 4 + 1};
  EndFor
  Curve Loop(300 + 10 * s) = {301 + 10 * s : 304 + 10 * s};
EndFor
For i In {1:4}
  Line(320 + i) = {300 + i, 310 + i};
EndFor
For i In {1:4}
  Curve Loop(300 + i) = {300 + i, 320 + i % 4 + 1, -(310 + i), -(320 + i)};
  Plane Surface(300 + i) = {300 + i};
EndFor
Plane Surface(300) = {300, 50};
Plane Surface(310) = {310};
Surface Loop(1) = {1 : 2 * n, 50, 300 : 304, 310};
Volume(1) = {1};

Physical Surface("wing_front") = {front[], 50};
Physical Surface("wing_back") = {back[]};
Physical Surface("symmetry") = {300};
Physical Surface("outlet") = {302};
Physical Surface("far_field") = {301, 303, 304, 310};
Physical Volume("air") = {1};

Field[1] = Distance; Field[1].SurfacesList = {1 : 2 * n, 50};
Field[2] = MathEval; Field[2].F = Sprintf("%g * Min(8, 1 + 6 * F1)", h);
Background Field = 2;
Mesh.MeshSizeExtendFromBoundary = 0; Mesh.MeshSizeFromPoints = 0;
