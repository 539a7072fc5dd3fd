/** Folders, Parquet tables and JSON on any Hadoop file system, and the claim that gives a folder one writer. */
package org.costate.storage;
