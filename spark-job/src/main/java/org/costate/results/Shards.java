package org.costate.results;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.storage.Folder;

/**
 * A table of nodal values that the executors have stored, a file each.
 *
 * @param writer a word in the files' names that no other team of executors uses, so that one which was given up for
 *     lost cannot overwrite them
 * @param lengths each partition's file's length in bytes
 * @param numbers the values that belong to no node
 */
public record Shards(String writer, long[] lengths, Map<String, Double> numbers) implements Serializable {
    static String file(String writer, int partition) {
        return String.format(Locale.ROOT, "part-%05d-%s.parquet", partition, writer);
    }

    /** Those of its files in a directory. */
    List<String> paths(String directory) {
        return IntStream.range(0, lengths.length)
                .mapToObj(partition -> directory + "/" + file(writer, partition))
                .toList();
    }

    boolean areWholeIn(Folder folder) {
        for (int partition = 0; partition < lengths.length; partition++) {
            String file = file(writer, partition);
            if (!folder.exists(file) || folder.length(file) != lengths[partition]) {
                return false;
            }
        }
        return true;
    }
}
