package org.costate.steady;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.constraint.NodalIterates;
import org.costate.constraint.Unknowns;
import org.costate.problem.Iterate;
import org.costate.space.DisplayField;
import org.costate.space.NodalTable;

/** Steady iterates at the nodes, with the entries of their {@link Border} among the numbers. */
record BorderedIterates(NodalIterates plain, Border border, int constraints) implements NodalIterates {
    private static final String SOURCE = "source:";
    private static final String MEAN_MULTIPLIER = "mean-multiplier:";

    @Override
    public Unknowns unknowns() {
        return plain.unknowns();
    }

    @Override
    public NodalTable table(Iterate iterate) {
        NodalTable table = plain.table(trimmed(iterate));
        Map<String, Double> numbers = new LinkedHashMap<>(table.numbers());
        double[] sources = border.sources(iterate.state());
        double[] multipliers = border.sources(iterate.multiplier());
        for (int j = 0; j < sources.length; j++) {
            numbers.put(SOURCE + border.modes().get(j).name(), sources[j]);
            numbers.put(MEAN_MULTIPLIER + border.modes().get(j).name(), multipliers[j]);
        }
        return new NodalTable(table.ids(), table.coordinates(), table.columns(), numbers);
    }

    @Override
    public Iterate restore(NodalTable rows) {
        return bordered(plain.restore(rows), numbers(rows, SOURCE), numbers(rows, MEAN_MULTIPLIER));
    }

    @Override
    public List<DisplayField> fields(Iterate iterate) {
        return plain.fields(trimmed(iterate));
    }

    @Override
    public Iterate transfer(NodalIterates coarser, Iterate iterate) {
        if (!(coarser instanceof BorderedIterates from)) {
            throw new IllegalArgumentException("a steady case cannot start from a time-dependent one");
        }
        Iterate moved = plain.transfer(from.plain, from.trimmed(iterate));
        int count = border.modes().size();
        return bordered(
                moved,
                Arrays.copyOf(from.border.sources(iterate.state()), count),
                Arrays.copyOf(from.border.sources(iterate.multiplier()), count));
    }

    private double[] numbers(NodalTable rows, String prefix) {
        return border.modes().stream()
                .mapToDouble(mode -> rows.numbers().getOrDefault(prefix + mode.name(), 0.0))
                .toArray();
    }

    private Iterate trimmed(Iterate iterate) {
        return new Iterate(
                border.trim(iterate.state()),
                iterate.control(),
                border.trim(iterate.multiplier()),
                iterate.constraintMultipliers(),
                iterate.extras());
    }

    private Iterate bordered(Iterate iterate, double[] sources, double[] multipliers) {
        return new Iterate(
                border.join(iterate.state(), sources),
                iterate.control(),
                border.join(iterate.multiplier(), multipliers),
                Arrays.copyOf(iterate.constraintMultipliers(), constraints),
                iterate.extras());
    }
}
