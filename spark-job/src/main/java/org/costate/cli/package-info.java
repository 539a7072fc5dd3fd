/** The command line: arguments in, lines on the console and an exit status out. */
package org.costate.cli;
