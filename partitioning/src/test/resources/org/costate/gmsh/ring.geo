// A quarter of a ring with radii 1 and 2 in two cells (or four triangles), extruded by 1 if SOLID is set.
DefineConstant[TENSOR = 0, SOLID = 0, PRISMS = 0, MARKS = 0];
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0}; Point(4) = {0, 2, 0}; Point(5) = {0, 1, 0};
Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {4, 5}; Circle(4) = {5, 1, 2};
Curve Loop(1) = {1, 2, 3, 4}; Plane Surface(1) = {1};
Transfinite Curve{1, 3} = 2; Transfinite Curve{2, 4} = 3; Transfinite Surface{1};
If (TENSOR) Recombine Surface{1}; EndIf
If (SOLID && (TENSOR || PRISMS)) made[] = Extrude{0, 0, 1}{Surface{1}; Layers{1}; Recombine;};
ElseIf (SOLID) made[] = Extrude{0, 0, 1}{Surface{1}; Layers{1};};
EndIf
If (SOLID)
  Physical Volume("ring", 1) = {made[1]}; Physical Surface("outer arc", 1) = {made[3]};
  If (MARKS)
    Physical Curve("outer edge", 1) = {2}; Physical Point("tip", 1) = {3}; Physical Point("centre", 2) = {1};
  EndIf
Else
  Physical Surface("ring", 1) = {1}; Physical Surface(7) = {1};
  Physical Curve("outer arc", 1) = {2}; Physical Curve("arcs", 2) = {2, -4};
EndIf
