/**
 * Costate from a program or a notebook. This is the only package whose types are promised to stay.
 *
 * <pre>{@code
 * Result result = Costate.on(spark).load("duct/case.toml").set("parameters.Re", 30).solve("runs/re30").await();
 * result.history().show();
 * }</pre>
 *
 * <p>Nothing here stops the session or ends the JVM.
 */
package org.costate.api;
