/** Functions of position and time that are known from data: grids, scattered points, and values on another mesh. */
package org.costate.data;
