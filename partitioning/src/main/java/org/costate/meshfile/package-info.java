/** What the readers of all mesh formats share: the text of a file, the nodes and elements that it lists, and their checks. */
package org.costate.meshfile;
