package org.costate.steady;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.costate.assembly.Domains;
import org.costate.assembly.VectorAssembler;
import org.costate.comm.Communicator;
import org.costate.form.Field;
import org.costate.form.Form;
import org.costate.form.Integral;
import org.costate.form.Measure;
import org.costate.form.Scalar;
import org.costate.linalg.Vectors;
import org.costate.linalg.sparse.Layout;
import org.costate.model.Model;
import org.costate.problem.Iterate;
import org.costate.space.Space;
import org.costate.space.Unknowns;

/**
 * Finds the states to which a constant can be added without changing the residual. It looks near the first guess but
 * not at it, because a term such as u³ or m·u is blind to a constant at u = 0 or m = 0 alone.
 */
public final class FloatingSearch {
    /** A change below this fraction of what cancels in an equation is rounding. */
    private static final double ROUNDING = 1e-11;

    private static final int ATTEMPTS = 4;

    private final Domains domains;
    private final Unknowns unknowns;
    private final Space space;
    private final Communicator comm;
    private final Equations equations;
    private final Iterate start;

    FloatingSearch(Domains domains, Unknowns unknowns, Equations equations, Iterate start) {
        this.domains = domains;
        this.unknowns = unknowns;
        this.equations = equations;
        this.start = start;
        space = unknowns.space();
        comm = space.comm();
    }

    /** Collective. A time derivative counts as the state itself, so a state that has one never floats. */
    public static List<FloatingMode> find(Domains domains, Unknowns unknowns, Iterate start) {
        return new FloatingSearch(domains, unknowns, new Equations(domains, unknowns), start).modes();
    }

    /** Collective. */
    List<FloatingMode> modes() {
        List<Field> candidates = space.model().states().stream()
                .map(Model.State::field)
                .filter(field -> !comm.any(unknowns.dirichlet().holds(field)))
                .toList();
        // A smaller disturbance is tried where a large one leaves the equations' domain.
        double size = 0.1;
        for (int attempt = 0; attempt < ATTEMPTS && !candidates.isEmpty(); attempt++, size /= 100) {
            double[] state = disturbed(start.state(), unknowns.states().layout(), size);
            double[] control = disturbed(start.control(), unknowns.controls().layout(), size);
            Equations.Residual base = residual(state, control);
            if (Double.isFinite(Vectors.norm(comm, base.values()))) {
                return modes(candidates, state, control, base);
            }
        }
        return List.of();
    }

    private List<FloatingMode> modes(
            List<Field> candidates, double[] state, double[] control, Equations.Residual base) {
        List<FloatingMode> modes = new ArrayList<>();
        for (Field field : candidates) {
            for (int c = 0; c < field.components(); c++) {
                int[] entries = unknowns.states().ownedEntries(field.index(), c);
                double lift = 10
                        * comm.max(Arrays.stream(entries)
                                .mapToDouble(i -> Math.abs(state[i]))
                                .max()
                                .orElse(0));
                double[] lifted = state.clone();
                Arrays.stream(entries).forEach(i -> lifted[i] += lift);
                if (isSame(base, residual(lifted, control))) {
                    double[] integrals = integrals(field, c, entries);
                    double volume = comm.sum(Arrays.stream(integrals).sum());
                    modes.add(new FloatingMode(field, c, entries, integrals, volume, isDriven(entries, state, base)));
                }
            }
        }
        return modes;
    }

    /** Each state's equations are judged by their own scale. */
    private boolean isSame(Equations.Residual before, Equations.Residual after) {
        boolean same = true;
        for (Model.State state : space.model().states()) {
            double[] largest = new double[2];
            for (int c = 0; c < state.field().components(); c++) {
                for (int i : unknowns.states().ownedEntries(state.field().index(), c)) {
                    largest[0] = Math.max(largest[0], Math.abs(after.values()[i] - before.values()[i]));
                    largest[1] = Math.max(largest[1], after.magnitudes()[i]);
                }
            }
            comm.max(largest);
            same &= largest[0] <= ROUNDING * largest[1] && Double.isFinite(largest[1]);
        }
        return same;
    }

    private boolean isDriven(int[] entries, double[] state, Equations.Residual base) {
        if (space.model().controls().isEmpty()) {
            return false;
        }
        Equations.Residual other = residual(state, start.control());
        double[] sums = new double[2];
        for (int i : entries) {
            sums[0] += other.values()[i] - base.values()[i];
            sums[1] += other.values()[i] == base.values()[i] ? 0 : other.magnitudes()[i] + base.magnitudes()[i];
        }
        comm.sum(sums);
        return Math.abs(sums[0]) > ROUNDING * sums[1];
    }

    private double[] integrals(Field field, int component, int[] entries) {
        Integral integral =
                new Integral(new Measure(false, List.of()), Integral.Timing.ONCE, Scalar.of(field.slot(component)));
        double[][] nodal = space.stateZeros();
        new VectorAssembler(domains, new Form(List.of(integral), Scalar.ZERO), field::owns)
                .assemble(space.values(nodal, 0), space.values(nodal, 0), null);
        double[] all = unknowns.states().sum(nodal);
        return Arrays.stream(entries).mapToDouble(i -> all[i]).toArray();
    }

    private Equations.Residual residual(double[] state, double[] control) {
        return equations.residual(unknowns.nodal(state, control));
    }

    /** The noise is positive, so that it keeps a square root real, and does not depend on the partitioning. */
    private static double[] disturbed(double[] vector, Layout layout, double size) {
        double[] result = vector.clone();
        for (int point = 0; point < layout.ownedPoints(); point++) {
            SplittableRandom random = new SplittableRandom(layout.key(point));
            for (int i = layout.offset(point); i < layout.offset(point) + layout.size(point); i++) {
                result[i] += size * random.nextDouble(0.5, 1) * (vector[i] == 0 ? 1 : Math.abs(vector[i]));
            }
        }
        return result;
    }
}
