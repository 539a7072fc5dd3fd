/** Messages and global sums between the ranks of one solve. */
package org.costate.comm;
