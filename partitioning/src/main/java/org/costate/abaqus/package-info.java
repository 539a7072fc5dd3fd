/** Reads the mesh of an Abaqus or CalculiX input file, with its parts, instances, sets and surfaces. */
package org.costate.abaqus;
