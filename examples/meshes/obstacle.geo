// The upper half of a circle of radius 0.5 in the channel (-3, 6) x (-2, 2).  gmsh -2 obstacle.geo -o obstacle.msh
H = 0.45; h = 0.05;
Point(1) = {-3, 0, 0, H}; Point(2) = {-0.5, 0, 0, h}; Point(3) = {0, 0, 0, h}; Point(4) = {0, 0.5, 0, h};
Point(5) = {0.5, 0, 0, h}; Point(6) = {6, 0, 0, H}; Point(7) = {6, 2, 0, H}; Point(8) = {-3, 2, 0, H};
Line(1) = {1, 2}; Circle(2) = {2, 3, 4}; Circle(3) = {4, 3, 5}; Line(4) = {5, 6};
Line(5) = {6, 7}; Line(6) = {7, 8}; Line(7) = {8, 1};
Curve Loop(1) = {1:7}; Plane Surface(1) = {1};
Physical Curve("inlet") = {7}; Physical Curve("outlet") = {5}; Physical Curve("wall") = {6};
Physical Curve("axis") = {1, 4}; Physical Curve("obstacle") = {2, 3}; Physical Surface("fluid") = {1};
