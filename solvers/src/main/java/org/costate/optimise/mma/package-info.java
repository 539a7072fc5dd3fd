/** The method of moving asymptotes, for many bounded controls and a few constraints. */
package org.costate.optimise.mma;
