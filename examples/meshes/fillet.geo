// The upper half of a bar that steps from 40 mm to 20 mm, with a chamfer.  gmsh -2 fillet.geo -o fillet.msh
H = 0.004; h = 0.001;
Point(1) = {0, 0, 0, H}; Point(2) = {0.07, 0, 0, H}; Point(3) = {0.07, 0.01, 0, H}; Point(4) = {0.04, 0.01, 0, h/2};
Point(5) = {0.03, 0.02, 0, 2*h}; Point(6) = {0, 0.02, 0, H};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 6}; Line(6) = {6, 1};
Curve Loop(1) = {1:6}; Plane Surface(1) = {1};
Physical Curve("axis") = {1}; Physical Curve("loaded") = {2}; Physical Curve("sides") = {3, 5};
Physical Curve("fillet") = {4}; Physical Curve("held") = {6}; Physical Surface("steel") = {1};
