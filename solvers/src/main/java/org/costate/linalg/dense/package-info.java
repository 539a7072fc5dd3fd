/** Small dense problems on one rank, solved by LAPACK. */
package org.costate.linalg.dense;
