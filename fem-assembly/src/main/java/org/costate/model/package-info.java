/** A case as data, and its meaning: names resolved, shapes checked, forms ready to differentiate. */
package org.costate.model;
