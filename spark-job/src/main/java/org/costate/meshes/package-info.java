/** Tells the format of a mesh's file, and reads it with the files that it names. */
package org.costate.meshes;
