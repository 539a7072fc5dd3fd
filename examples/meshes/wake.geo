// A cylinder of diameter 1 in a plane channel: the DFG 2D-2 geometry scaled by 10, and cut off after 10 diameters.
// gmsh -2 -order 2 wake.geo -o wake.msh
DefineConstant[ h = 0.6 ];
H = 4.1; L = 10; cx = 2; cy = 2; r = 0.5;
Point(1) = {0, 0, 0}; Point(2) = {L, 0, 0}; Point(3) = {L, H, 0}; Point(4) = {0, H, 0};
Point(5) = {cx, cy, 0};
Point(6) = {cx, cy - r, 0}; Point(7) = {cx + r, cy, 0}; Point(8) = {cx, cy + r, 0}; Point(9) = {cx - r, cy, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Circle(5) = {6, 5, 7}; Circle(6) = {7, 5, 8}; Circle(7) = {8, 5, 9}; Circle(8) = {9, 5, 6};
Curve Loop(1) = {1:4}; Curve Loop(2) = {5:8}; Plane Surface(1) = {1, 2};
Physical Curve("inlet") = {4}; Physical Curve("outlet") = {2}; Physical Curve("walls") = {1, 3};
Physical Curve("cylinder") = {5:8};
Physical Surface("fluid") = {1};
// Cells grow away from the cylinder, and more slowly behind it.
Field[1] = MathEval;
Field[1].F = Sprintf("%g * Min(1, 0.25 + 0.6 * Abs(Sqrt(Min(x - 2, 0.4 * (x - 2) + 0.3)^2 + (y - 2)^2) - 0.5))", h);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0; Mesh.MeshSizeFromPoints = 0;
