package org.costate.storage;

import java.util.List;

/** Some rows of a table, by column. */
public record RowGroup(int rows, List<Column> columns) {}
