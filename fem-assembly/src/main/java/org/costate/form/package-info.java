/** The form language: text is parsed and lowered to scalar expressions of slots, which can be differentiated. */
package org.costate.form;
