#!/bin/sh
# Makes the fixtures in this folder again. Gmsh writes them, so that they show its layouts and not our reading of them.
set -e
cd "$(dirname "$0")"
ring() { name=$1; shift; gmsh ring.geo -3 -v 2 -o "$name.msh" "$@"; }
ring v22 -format msh22
ring v22-binary -format msh22 -bin
ring v22-parametric -format msh22 -save_parametric
ring v22-partitioned -format msh22 -part 2
ring v40 -format msh40
ring v41 -format msh41
ring v41-binary -format msh41 -bin
ring v41-parametric -format msh41 -save_parametric
ring v41-partitioned -format msh41 -part 2 -part_ghosts
ring v41-partitioned-binary -format msh41 -part 2 -part_ghosts -bin
curved() { name=$1; shift; ring "$name" -format msh22 -order 2 "$@"; }
curved triangle6
curved quadrilateral9 -setnumber TENSOR 1
curved quadrilateral8 -setnumber TENSOR 1 -string 'Mesh.SecondOrderIncomplete = 1;'
curved tetrahedron10 -setnumber SOLID 1
curved hexahedron27 -setnumber SOLID 1 -setnumber TENSOR 1
curved hexahedron20 -setnumber SOLID 1 -setnumber TENSOR 1 -string 'Mesh.SecondOrderIncomplete = 1;'
curved prism18 -setnumber SOLID 1 -setnumber PRISMS 1 -setnumber MARKS 1
curved prism15 -setnumber SOLID 1 -setnumber PRISMS 1 -string 'Mesh.SecondOrderIncomplete = 1;'
ring prism6 -format msh41 -setnumber SOLID 1 -setnumber PRISMS 1 -setnumber MARKS 1
