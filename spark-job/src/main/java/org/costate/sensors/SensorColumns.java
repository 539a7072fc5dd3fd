package org.costate.sensors;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.costate.model.Experiments;
import org.costate.table.ColumnNames;
import org.jspecify.annotations.Nullable;

/**
 * The columns that a case needs of a sensor table: the coordinates, then {@code t} if it has time, then the value, then
 * its standard deviation if {@code sigma} names a column, and then the experiment if the case has any.
 */
public record SensorColumns(
        int dimension, boolean timed, @Nullable String sigma, int experiments) {
    private static final List<String> AXES = List.of("x", "y", "z");

    private static final Pattern ERROR_BAR = Pattern.compile(
            "(.*[ _.-])?(sigma|\u03c3|sd|std|stdd?ev|std[ _.]?(dev|err)|standard[ _](deviation|error)|sem|err|errors?"
                    + "|error[ _]?bars?|unc|uncert|uncertainty|noise)([ _.-].*)?",
            Pattern.CASE_INSENSITIVE);

    public SensorColumns(int dimension, boolean timed) {
        this(dimension, timed, null, 0);
    }

    public SensorColumns withSigma(String column) {
        return new SensorColumns(dimension, timed, column, experiments);
    }

    List<String> names() {
        List<String> names = new ArrayList<>(AXES.subList(0, dimension));
        if (timed) {
            names.add("t");
        }
        names.add("value");
        if (sigma != null) {
            names.add(sigma);
        }
        if (experiments > 0) {
            names.add(Experiments.COLUMN);
        }
        return names;
    }

    /** The position of the value among the {@link #names}. */
    int value() {
        return dimension + (timed ? 1 : 0);
    }

    /** About columns that would mean something to another case, so that ignoring them deserves a word. */
    List<String> notesOn(List<String> header) {
        List<String> notes = new ArrayList<>();
        for (String name : new SensorColumns(AXES.size(), true).names()) {
            if (!names().contains(name) && !ColumnNames.matches(header, name).isEmpty()) {
                notes.add("the column " + name + " is ignored, because "
                        + (name.equals("t") ? "the case has no [time]" : "the mesh is " + dimension + "D"));
            }
        }
        if (experiments == 0 && !ColumnNames.matches(header, Experiments.COLUMN).isEmpty()) {
            notes.add("the column experiment is ignored, because the case has no [experiments]");
        }
        header.stream()
                .map(ColumnNames::bare)
                .filter(name -> sigma == null && ERROR_BAR.matcher(name).matches())
                .findFirst()
                .ifPresent(name -> notes.add("the column " + name + " looks like an error bar, but is not used, so all"
                        + " readings count alike. To divide each misfit by it, add sigma = \"" + name
                        + "\" to [[observations]]"));
        return notes;
    }
}
