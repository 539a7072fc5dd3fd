package org.costate.gmsh;

/** The sections whose layout depends on the version of the format. */
sealed interface Version permits Version2, Version4 {
    /** Reads the body of a section whose name has just been read, or returns false if it is of no use. */
    boolean read(String section);

    Numbers numbers();
}
