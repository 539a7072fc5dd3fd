/** Reads meshes in XDMF, whose numbers are in its XML, in HDF5 files or in plain binary files. */
package org.costate.xdmf;
