/** The files that a user names, local or on Hadoop: finding them, decoding their text and splitting it into cells. */
package org.costate.files;
