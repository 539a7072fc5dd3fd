/** Sensor tables, from delimited text or Parquet. */
package org.costate.sensors;
