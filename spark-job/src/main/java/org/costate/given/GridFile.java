package org.costate.given;

import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.util.SerializableConfiguration;
import org.costate.data.Grid;
import org.costate.data.GridAxis;
import org.costate.data.GridBlock;
import org.costate.files.Location;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.costate.table.TableFile;
import org.jspecify.annotations.Nullable;

/**
 * A large grid in its table, from which a rank reads a block. Row groups of Parquet that lie outside it are passed over.
 *
 * @param hadoop none for a local file
 * @param columns the place of each axis in a row
 */
record GridFile(
        String uri, @Nullable SerializableConfiguration hadoop, List<String> fields, int[] columns, List<GridAxis> axes)
        implements Grid.Source {
    static GridFile of(Location file, List<String> fields, int[] columns, List<GridAxis> axes) {
        SerializableConfiguration hadoop = file.uri().startsWith("file:")
                ? null
                : new SerializableConfiguration(file.hadoop().get());
        return new GridFile(file.uri(), hadoop, fields, columns, axes);
    }

    @Override
    public GridBlock read(int[] first, int[] last) {
        Location file = Location.of(uri, hadoop == null ? Configuration::new : hadoop::value);
        if (!file.exists()) {
            throw file.error("an executor cannot find this file. Each reads its own part of so large a grid, so put it"
                    + " on a file system that they share, such as HDFS or S3");
        }
        Block rows = new Block(file, first, last);
        TableFile.read(file, rows, note -> {});
        return rows.block;
    }

    private final class Block extends GivenColumns {
        private final Location file;
        private final GridBlock block;
        private final double[] least = new double[columns.length];
        private final double[] greatest = new double[columns.length];
        private final int[] lines = new int[columns.length];

        Block(Location file, int[] first, int[] last) {
            super(fields);
            this.file = file;
            block = new GridBlock(first, last, fields.size());
            for (int a = 0; a < lines.length; a++) {
                double[] all = axes.get(a).lines();
                least[a] = first[a] == 0 ? Double.NEGATIVE_INFINITY : (all[first[a] - 1] + all[first[a]]) / 2;
                greatest[a] =
                        last[a] == all.length - 1 ? Double.POSITIVE_INFINITY : (all[last[a]] + all[last[a] + 1]) / 2;
            }
        }

        @Override
        public boolean wants(double[] from, double[] to) {
            for (int a = 0; a < lines.length; a++) {
                if (!(to[columns[a]] > least[a] && from[columns[a]] < greatest[a])) {
                    return false;
                }
            }
            return true;
        }

        @Override
        public void add(double[] row, int line) {
            if (!wants(row, row)) {
                return;
            }
            for (int a = 0; a < lines.length; a++) {
                lines[a] = nearest(axes.get(a), row[columns[a]], lines[a]);
            }
            long place = block.place(lines);
            if (!Double.isNaN(block.get(place, 0))) {
                throw new InputException(
                        Place.of(file.toString(), line),
                        "an earlier row has the same coordinates, and a large grid needs each crossing of its lines once");
            }
            for (int c = 0; c < fields.size(); c++) {
                block.set(place, c, row[row.length - fields.size() + c]);
            }
        }

        /** Rows mostly come in order, so the line is the last one or the next. */
        private int nearest(GridAxis axis, double coordinate, int last) {
            double[] all = axis.lines();
            return all[last] == coordinate
                    ? last
                    : last + 1 < all.length && all[last + 1] == coordinate ? last + 1 : axis.nearest(coordinate);
        }
    }
}
