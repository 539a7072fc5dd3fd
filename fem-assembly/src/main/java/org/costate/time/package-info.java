/** A case with time, on one part of a mesh, as a problem whose states have been eliminated by marching. */
package org.costate.time;
