/** From a case file, its overrides and the files that it names to checked data. Nothing here starts Spark. */
package org.costate.casefile;
