package org.costate.gmsh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.input.InputException;
import org.costate.input.Names;
import org.costate.input.Place;
import org.costate.mesh.Limits;
import org.costate.mesh.ListedField;
import org.costate.mesh.LongIndex;
import org.costate.meshfile.Elements;
import org.costate.meshfile.Tokens;

/** The values of one view, from the sections {@code $NodeData} or {@code $ElementData}. */
final class DataSections {
    private static final int MOST_TAGS = 1000;

    private final String wanted;
    private final Set<String> names = new LinkedHashSet<>();
    private final LongIndex tags = new LongIndex();
    private final DoubleStream.Builder values = DoubleStream.builder();
    private String kind = "";
    private int width;
    private long step;

    DataSections(String wanted) {
        this.wanted = wanted;
    }

    /** Reads a section to its end if it is of the wanted view, and otherwise at most its start. Tells which. */
    boolean read(String section, Numbers numbers) {
        if (!List.of("$NodeData", "$ElementData", "$ElementNodeData").contains(section)) {
            return false;
        }
        Tokens tokens = numbers.tokens();
        String name = readName(numbers);
        names.add(name);
        if (!name.equals(wanted)) {
            return false;
        }
        for (int left = tagCount(numbers); left > 0; left--) {
            tokens.real();
        }
        long[] header = new long[tagCount(numbers)];
        Arrays.setAll(header, i -> tokens.integer());
        if (header.length < 3 || header[1] < 1 || header[1] > 9) {
            throw tokens.error(section + " needs a time step, 1 to 9 components and a count");
        }
        if (section.equals("$ElementNodeData")) {
            throw tokens.error("\"" + name + "\" has values at the nodes of each element. Save it as $NodeData or"
                    + " $ElementData, or as VTU");
        }
        if (!kind.isEmpty() && (!kind.equals(section) || header[0] != step || header[1] != width)) {
            throw tokens.error("there are several views or time steps called \"" + name
                    + "\". Save the one that is meant alone, or write a table with t");
        }
        kind = section;
        step = header[0];
        width = (int) header[1];
        numbers.beginData();
        for (int left = numbers.count(header[2], Limits.MOST_CELLS, "values"); left > 0; left--) {
            int known = tags.size();
            boolean fresh = tags.add(numbers.binary() ? numbers.integer() : numbers.size()) == known;
            for (int c = 0; c < width; c++) {
                double value = numbers.real();
                if (fresh) {
                    values.add(value);
                }
            }
        }
        return true;
    }

    /** A node or an element that the view does not list has no value. */
    ListedField field(Contents contents, Place file) {
        if (kind.isEmpty()) {
            throw new InputException(file, Names.unknown("view", wanted, names));
        }
        double[] listed = values.build().toArray();
        ListedField field = new ListedField(kind.equals("$ElementData"), width);
        double[] points = new double[3 * contents.listing().nodeCount()];
        Arrays.setAll(points, at -> contents.listing().coordinate(at / 3, at % 3));
        int[] rows = Arrays.stream(contents.nodeTags()).mapToInt(tags::find).toArray();
        double[] nodal = new double[field.isOnCells() ? 0 : rows.length * width];
        Arrays.setAll(nodal, at -> rows[at / width] < 0 ? Double.NaN : listed[rows[at / width] * width + at % width]);
        field.addPoints(points, nodal);
        for (int dimension = 0; dimension <= 3; dimension++) {
            Elements elements = contents.listing().elements(dimension);
            for (int e = 0; e < elements.count(); e++) {
                int element = e;
                int row = field.isOnCells() ? tags.find(elements.tag(e)) : 0;
                if (row >= 0) {
                    int[] nodes = IntStream.range(0, elements.type(e).nodeCount())
                            .map(k -> elements.node(element, k))
                            .toArray();
                    field.addElement(elements.type(e).shape(), nodes, listed, row);
                }
            }
        }
        return field;
    }

    private static String readName(Numbers numbers) {
        List<String> texts = new ArrayList<>();
        int count = tagCount(numbers);
        numbers.tokens().restOfLine();
        while (texts.size() < count) {
            texts.add(numbers.tokens().restOfLine().replaceAll("^\"|\"$", ""));
        }
        return texts.isEmpty() ? "" : texts.get(0);
    }

    private static int tagCount(Numbers numbers) {
        return numbers.count(numbers.tokens().integer(), MOST_TAGS, "tags of a view");
    }
}
