// A quarter of a square duct around a sphere of radius 0.5.  gmsh -3 body.geo -o body.msh
SetFactory("OpenCASCADE");
Box(1) = {-3, 0, 0, 6, 2, 2}; Sphere(2) = {0, 0, 0, 0.5};
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
e = 1e-3;
body() = Surface In BoundingBox{-0.6, -0.6, -0.6, 0.6, 0.6, 0.6};
Physical Surface("body") = body();
Physical Surface("inlet") = Surface In BoundingBox{-3 - e, -e, -e, -3 + e, 3, 3};
Physical Surface("outlet") = Surface In BoundingBox{3 - e, -e, -e, 3 + e, 3, 3};
Physical Surface("side") = Surface In BoundingBox{-4, -e, -e, 4, e, 3};
Physical Surface("floor") = Surface In BoundingBox{-4, -e, -e, 4, 3, e};
Physical Surface("walls") = {Surface In BoundingBox{-4, 2 - e, -e, 4, 2 + e, 3}, Surface In BoundingBox{-4, -e, 2 - e, 4, 3, 2 + e}};
Physical Volume("fluid") = {3};
MeshSize{PointsOf{Volume{3};}} = 0.9; MeshSize{PointsOf{Surface{body()};}} = 0.13;
