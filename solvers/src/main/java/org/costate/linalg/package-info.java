/** Linear maps between distributed vectors. A vector is the array of the entries that a rank owns. */
package org.costate.linalg;
