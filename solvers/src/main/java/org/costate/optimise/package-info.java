/** What all optimisers share: their options, the size of controls, the measure of optimality and the test for a saddle. */
package org.costate.optimise;
