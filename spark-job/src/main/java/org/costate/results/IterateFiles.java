package org.costate.results;

import java.io.Serializable;
import java.util.SortedMap;
import java.util.TreeMap;

/** The files of one iterate. {@code extras} holds those of its extra vectors, by the iteration that stored them. */
public record IterateFiles(int iteration, Checkpoint.Stored stored, SortedMap<Integer, Shards> extras)
        implements Serializable {
    public IterateFiles withoutExtras() {
        return new IterateFiles(iteration, stored, new TreeMap<>());
    }
}
