package org.costate.optimise.mma;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.linalg.Vectors;
import org.costate.optimise.mma.Subproblem.Row;
import org.costate.problem.Constraint;

/** The constraints at one point as rows of a subproblem: one for each limit, and one for an equation. */
record Conditions(int constraints, List<Side> sides) {
    /**
     * A constraint is given up where its force would exceed the objective's by this factor. The step then lowers its
     * violation and little else.
     */
    private static final double PRICE = 1e6;

    /** @param sign 1 for an upper limit or an equation, and -1 for a lower limit */
    record Side(int constraint, int sign, Row row) {}

    /** Collective. A constraint on which the controls have no effect gets no row. */
    static Conditions at(DesignPoint at, List<Constraint> constraints) {
        double scale = at.objectiveScale();
        List<Side> sides = new ArrayList<>();
        for (int k = 0; k < constraints.size(); k++) {
            double price = PRICE * scale / at.box().reach(at.normals().get(k));
            if (!Double.isFinite(price)) {
                continue;
            }
            double lower = constraints.get(k).lower();
            double upper = constraints.get(k).upper();
            double value = at.point().constraintValues()[k];
            double[] slope = at.box().slope(at.normals().get(k));
            boolean both = Double.isFinite(lower) && Double.isFinite(upper);
            if (Double.isFinite(upper)) {
                sides.add(new Side(k, 1, new Row(value - upper, slope, both, lower < upper ? 0 : -price, price)));
            }
            if (Double.isFinite(lower) && lower < upper) {
                sides.add(new Side(k, -1, new Row(lower - value, Vectors.scaled(-1, slope), both, 0, price)));
            }
        }
        return new Conditions(constraints.size(), sides);
    }

    List<Row> rows() {
        return sides.stream().map(Side::row).toList();
    }

    /** The rows' multipliers from those of the constraints, before they are brought within their limits. */
    double[] ofRows(double[] multipliers) {
        return sides.stream()
                .mapToDouble(side -> side.sign() * multipliers[side.constraint()])
                .toArray();
    }

    double[] ofConstraints(double[] rowMultipliers) {
        double[] multipliers = new double[constraints];
        for (int i = 0; i < rowMultipliers.length; i++) {
            multipliers[sides.get(i).constraint()] += sides.get(i).sign() * rowMultipliers[i];
        }
        return multipliers;
    }

    /** Whether the subproblem met every constraint. */
    boolean met(double[] rowMultipliers) {
        return sides.stream().map(Side::constraint).distinct().count() == constraints
                && IntStream.range(0, rowMultipliers.length)
                        .allMatch(i ->
                                Math.abs(rowMultipliers[i]) < sides.get(i).row().mostMultiplier());
    }
}
