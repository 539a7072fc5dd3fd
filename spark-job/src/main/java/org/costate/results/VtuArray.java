package org.costate.results;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.costate.space.DisplayField;

/** A field as ParaView shows it, with {@code width} values for each of its places in a part. */
public record VtuArray(String name, int width, DisplayField.Places places, double[] values) {
    /** States and controls under their own names, and the multiplier of a state or a constraint as NAME_multiplier. */
    public static List<VtuArray> of(List<DisplayField> columns) {
        Set<String> taken = new HashSet<>();
        columns.forEach(column -> taken.add(column.field()));
        List<VtuArray> arrays = new ArrayList<>();
        for (DisplayField column : columns) {
            String name = column.field();
            if (column.role().isMultiplier()) {
                do {
                    name += "_multiplier";
                } while (!taken.add(name));
            }
            arrays.add(new VtuArray(name, column.width(), column.places(), column.values()));
        }
        return arrays;
    }

    /** Whether VTK holds it as cell data, and not as point data. */
    boolean onCells() {
        return places == DisplayField.Places.CELLS;
    }

    /** The name of the cell array of ranks, which yields to a field of the same name. */
    static String partitionName(List<VtuArray> arrays) {
        Set<String> taken = new HashSet<>();
        arrays.stream().filter(VtuArray::onCells).forEach(array -> taken.add(array.name()));
        String name = "partition";
        while (taken.contains(name)) {
            name += "_";
        }
        return name;
    }

    /** VTK takes only arrays of three components for vectors. */
    int components() {
        return width == 1 ? 1 : 3;
    }
}
