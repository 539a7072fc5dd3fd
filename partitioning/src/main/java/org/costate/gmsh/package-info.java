/** Reads Gmsh's MSH files, versions 2.0 to 4.1, as text or binary, plain or compressed with gzip. */
package org.costate.gmsh;
