/** How bad input is reported: its place, its cause and the nearest valid name. */
package org.costate.input;
