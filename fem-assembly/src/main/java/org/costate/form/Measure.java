package org.costate.form;

import java.util.List;

/**
 * Where an integral is taken: over cells (dx) or over boundary facets (ds).
 *
 * @param groups sorted names or decimal numbers, whose union is meant; none means all cells or the whole boundary
 */
public record Measure(boolean boundary, List<String> groups) {}
