/** What a mesh is: reference cells, tables of cells, their geometry and their named groups. */
package org.costate.mesh;
