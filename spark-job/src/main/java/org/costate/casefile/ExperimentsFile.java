package org.costate.casefile;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.files.Location;
import org.costate.form.Source;
import org.costate.input.InputException;
import org.costate.input.Names;
import org.costate.input.Place;
import org.costate.model.Experiments;
import org.costate.table.ColumnNames;
import org.costate.table.TableFile;
import org.costate.table.TableRows;

/** Collects the rows of a table of experiments, which has a parameter in each column. */
final class ExperimentsFile implements TableRows {
    private final String file;
    private final List<String> declared;
    private final List<Source> names = new ArrayList<>();
    private final List<DoubleStream.Builder> columns = new ArrayList<>();
    private int rows;

    private ExperimentsFile(Location file, List<String> declared) {
        this.file = file.toString();
        this.declared = declared;
    }

    /** @param declared the case's parameters */
    static List<Experiments.Listed> read(Location table, List<String> declared, Consumer<String> notes) {
        ExperimentsFile read = new ExperimentsFile(table, declared);
        TableFile.read(table, read, notes);
        if (read.rows == 0) {
            throw table.error("the table has no rows, and so no experiments");
        }
        return IntStream.range(0, read.names.size())
                .filter(i -> declared.contains(read.names.get(i).text()))
                .mapToObj(i -> new Experiments.Listed(
                        read.names.get(i), read.columns.get(i).build().toArray()))
                .toList();
    }

    @Override
    public int countIn(List<String> row) {
        return (int)
                row.stream().map(ColumnNames::bare).filter(declared::contains).count();
    }

    @Override
    public boolean isComplete(List<String> row) {
        return countIn(row) == declared.size();
    }

    @Override
    public String example() {
        return "the names of parameters, such as " + (declared.isEmpty() ? "k" : declared.get(0));
    }

    @Override
    public int[] header(List<String> header, Place place) {
        if (names.isEmpty()) {
            for (String name : header.stream()
                    .map(ColumnNames::bare)
                    .filter(cell -> !cell.isEmpty())
                    .toList()) {
                if (!declared.contains(name) && !name.equals(Experiments.COLUMN)) {
                    throw new InputException(
                            place, Names.unknown("parameter", name, declared) + ". Each column is one of [parameters]");
                }
                names.add(new Source(name, place));
                columns.add(DoubleStream.builder());
            }
        }
        if (countIn(header) == 0) {
            throw new InputException(place, "the table needs a column for a parameter");
        }
        return ColumnNames.locate(header, names.stream().map(Source::text).toList(), place);
    }

    @Override
    public void add(double[] row, int line) {
        Place place = Place.of(file, line);
        if (rows == Experiments.MOST) {
            throw new InputException(place, "a case has at most " + Experiments.MOST + " experiments");
        }
        for (int i = 0; i < row.length; i++) {
            String name = names.get(i).text();
            if (!Double.isFinite(row[i])) {
                throw new InputException(place, name + (Double.isNaN(row[i]) ? " is missing" : " is infinite"));
            }
            if (!declared.contains(name) && row[i] != rows) {
                throw new InputException(
                        place,
                        "experiments count from 0 in the order of their rows, so this one must have the number "
                                + rows);
            }
            columns.get(i).add(row[i]);
        }
        rows++;
    }
}
