package org.costate.given;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.data.GivenData;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.costate.table.ColumnNames;
import org.costate.table.TableRows;

/** Takes from a table the coordinates and the time that it has, and then the columns of a field. */
abstract class GivenColumns implements TableRows {
    /** By axis. ParaView writes the second name of a coordinate, and loggers that of time. */
    private static final List<List<String>> SPELLINGS =
            List.of(List.of("x", "Points:0"), List.of("y", "Points:1"), List.of("z", "Points:2"), List.of("t", "time"));

    private final List<String> fields;
    private List<Integer> axes = List.of();
    private List<String> names = List.of();

    GivenColumns(List<String> fields) {
        this.fields = fields;
    }

    /** Known once the header is. */
    List<Integer> axes() {
        return axes;
    }

    /** Of the columns of a row. */
    List<String> names() {
        return names;
    }

    @Override
    public int countIn(List<String> row) {
        return ColumnNames.count(row, fields) + axisCount(row);
    }

    @Override
    public boolean isComplete(List<String> row) {
        return ColumnNames.count(row, fields) == fields.size() && axisCount(row) > 0;
    }

    @Override
    public String example() {
        return "x,y," + String.join(",", fields) + " or t," + String.join(",", fields);
    }

    @Override
    public boolean readsDigits() {
        return false;
    }

    @Override
    public int[] header(List<String> header, Place place) {
        int[] values = ColumnNames.locate(header, fields, place);
        List<String> rest = withoutFields(header);
        int[] positions = IntStream.range(0, SPELLINGS.size())
                .map(axis -> ColumnNames.only(
                        matches(rest, axis), SPELLINGS.get(axis).get(0), place))
                .toArray();
        List<Integer> found = IntStream.range(0, positions.length)
                .filter(axis -> positions[axis] >= 0)
                .boxed()
                .toList();
        if (found.isEmpty()) {
            throw new InputException(
                    place,
                    "the table needs a column t, or coordinates x, y and z, but has " + String.join(", ", header));
        }
        if (!axes.isEmpty() && !axes.equals(found)) {
            throw new InputException(place, "the files of this table have different coordinates");
        }
        axes = found;
        names = Stream.concat(axes.stream().map(axis -> SPELLINGS.get(axis).get(0)), fields.stream())
                .toList();
        return IntStream.concat(axes.stream().mapToInt(axis -> positions[axis]), Arrays.stream(values))
                .toArray();
    }

    private int axisCount(List<String> row) {
        List<String> rest = withoutFields(row);
        return (int) IntStream.range(0, SPELLINGS.size())
                .filter(axis -> !matches(rest, axis).isEmpty())
                .count();
    }

    private List<String> withoutFields(List<String> header) {
        List<String> rest = new ArrayList<>(header);
        fields.forEach(field -> ColumnNames.matches(header, field).forEach(column -> rest.set(column, "")));
        return rest;
    }

    /** A capital T is a temperature beside a column of time, or beside coordinates in small letters. */
    private static List<Integer> matches(List<String> header, int axis) {
        List<Integer> usual = ColumnNames.matches(header, SPELLINGS.get(axis).get(0));
        List<Integer> other = ColumnNames.matches(header, SPELLINGS.get(axis).get(1));
        List<String> bare = header.stream().map(ColumnNames::bare).toList();
        boolean temperature = axis == GivenData.TIME
                && !bare.contains("t")
                && (!other.isEmpty() || bare.stream().anyMatch(name -> name.matches("[xyz]|Points:0")));
        return usual.isEmpty() || temperature ? other : usual;
    }
}
