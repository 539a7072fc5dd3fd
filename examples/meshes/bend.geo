// A channel 20 mm wide that turns by 90 degrees between two straight ends.  gmsh -2 bend.geo -o bend.msh
w = 0.02; r = 0.02; l = 0.02; h = 0.003;
Point(1) = {0, 0, 0, h};
Point(2) = {-l, r, 0, h}; Point(3) = {0, r, 0, h}; Point(4) = {r, 0, 0, h}; Point(5) = {r, -2*l, 0, h};
Point(6) = {r + w, -2*l, 0, h}; Point(7) = {r + w, 0, 0, h}; Point(8) = {0, r + w, 0, h}; Point(9) = {-l, r + w, 0, h};
Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {4, 5}; Line(4) = {5, 6};
Line(5) = {6, 7}; Circle(6) = {7, 1, 8}; Line(7) = {8, 9}; Line(8) = {9, 2};
Curve Loop(1) = {1:8}; Plane Surface(1) = {1};
Physical Curve("inlet") = {8}; Physical Curve("outlet") = {4}; Physical Curve("ends") = {1, 3, 5, 7};
Physical Curve("bend") = {2, 6}; Physical Surface("oil") = {1};
