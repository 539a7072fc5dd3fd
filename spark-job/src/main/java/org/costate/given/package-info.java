/** The files of {@code [given]} fields: tables, and data on meshes of their own. */
package org.costate.given;
