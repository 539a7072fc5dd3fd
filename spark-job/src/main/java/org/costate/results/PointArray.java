package org.costate.results;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.costate.space.DisplayField;
import org.costate.space.NodalColumn;

/** A field as ParaView shows it, with {@code width} values for each node of a part. */
public record PointArray(String name, int width, double[] values) {
    /** States and controls under their own names, and a state's multiplier as NAME_multiplier. */
    public static List<PointArray> of(List<DisplayField> columns) {
        Set<String> taken = new HashSet<>();
        columns.forEach(column -> taken.add(column.field()));
        List<PointArray> arrays = new ArrayList<>();
        for (DisplayField column : columns) {
            String name = column.field();
            if (column.role() == NodalColumn.Role.MULTIPLIER) {
                do {
                    name += "_multiplier";
                } while (!taken.add(name));
            }
            arrays.add(new PointArray(name, column.width(), column.values()));
        }
        return arrays;
    }

    /** VTK takes only arrays of three components for vectors. */
    int components() {
        return width == 1 ? 1 : 3;
    }
}
