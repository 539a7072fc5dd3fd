/** Tables of numbers, from Parquet or from text as people and spreadsheets save it. */
package org.costate.table;
