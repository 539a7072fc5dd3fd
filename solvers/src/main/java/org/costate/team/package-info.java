/** How a method on the driver directs its ranks and reports its steps. */
package org.costate.team;
