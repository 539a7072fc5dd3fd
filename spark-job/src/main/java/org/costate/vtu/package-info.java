/** Reads VTK's XML files of unstructured grids, as VTK, ParaView and meshio write them. */
package org.costate.vtu;
