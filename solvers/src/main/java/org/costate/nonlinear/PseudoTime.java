package org.costate.nonlinear;

import java.io.Serializable;
import java.util.SplittableRandom;
import org.costate.linalg.Equilibration;
import org.costate.linalg.Fields;
import org.costate.linalg.Vectors;
import org.costate.problem.StateLinearisation;
import org.costate.team.Memory;

/**
 * Pseudo-transient continuation (Kelley and Keyes, 1998): steps of (A + σM) p = -c, where 1/σ is a time step that grows
 * for as long as the implicit Euler equation c(u + p) + σMp = 0 stays nearly linear. Each field has a time of its own,
 * since each equation has its own units.
 *
 * @param rates σ for each field at the start, signed as its equation is, since a user may write that either way round
 * @param share of those rates that is in force; zero for Newton's method
 * @param attempts how often it has been begun
 */
record PseudoTime(double[] rates, double share, int attempts) implements Serializable {
    /** Once the time step has grown by this factor, it no longer differs from Newton's. */
    private static final double GROWTH = 1e3;

    static PseudoTime recall(Memory memory, Fields fields) {
        return new PseudoTime(memory.all("pseudo_time_rate_", fields.count()), memory.get("pseudo_time_share", 0), (int)
                memory.get("pseudo_time_attempts", 0));
    }

    Memory into(Memory memory) {
        return memory.withAll("pseudo_time_rate_", rates)
                .with("pseudo_time_share", share)
                .with("pseudo_time_attempts", attempts);
    }

    /**
     * Collective. The fields' rates are in the ratio of their equations' terms, and the fastest field would change by its
     * own root mean square in one step.
     *
     * @param scales of the present states, or of a guess at the solution where those are zero
     */
    PseudoTime begun(StateEquations<?> equations, StateLinearisation point, Equilibration scales) {
        Fields fields = equations.fields();
        double[] mass = equations.mass();
        double[] sizes = fields.spread(scales.sizes());
        double[] counted = new double[mass.length];
        double[] logarithms = new double[mass.length];
        double[] speeds = new double[mass.length];
        double[] shares = new double[mass.length];
        double[] probe = new double[mass.length];
        SplittableRandom random = new SplittableRandom(fields.comm().rank());
        for (int i = 0; i < mass.length; i++) {
            if (mass[i] > 0 && sizes[i] > 0 && scales.terms()[i] > 0) {
                counted[i] = 1;
                shares[i] = Math.pow(point.state()[i] / sizes[i], 2);
                logarithms[i] = Math.log(scales.terms()[i] / (mass[i] * sizes[i]));
                speeds[i] = Math.pow(point.residual()[i] / scales.terms()[i], 2);
                probe[i] = random.nextBoolean() ? 1 : -1;
            }
        }
        double[] counts = fields.sums(counted);
        double[] means = fields.sums(logarithms);
        double[] squares = fields.sums(speeds);
        double[] spreads = fields.sums(shares);
        double[] rates = new double[counts.length];
        double fastest = 0;
        for (int f = 0; f < rates.length; f++) {
            if (counts[f] > 0) {
                double[] own = fields.only(f, probe);
                double[] image =
                        Vectors.product(scales.weights(), point.stateJacobian().times(own));
                rates[f] = Math.copySign(Math.exp(means[f] / counts[f]), Vectors.dot(fields.comm(), own, image));
                fastest = Math.max(fastest, Math.sqrt(squares[f] / (spreads[f] > 0 ? spreads[f] : counts[f])));
            }
        }
        return new PseudoTime(
                Vectors.scaled(fastest, rates), Double.isFinite(fastest) && fastest > 0 ? 1 : 0, attempts + 1);
    }

    boolean active() {
        return share > 0;
    }

    /** Whether the time step is so short that a failure must have another cause. */
    boolean exhausted() {
        return share > 20;
    }

    /** The diagonal σM. */
    double[] shift(StateEquations<?> equations) {
        if (!active()) {
            return new double[equations.fields().index().length];
        }
        return Vectors.product(equations.fields().spread(Vectors.scaled(share, rates)), equations.mass());
    }

    PseudoTime afterFailure() {
        return new PseudoTime(rates, 4 * share, attempts);
    }

    /** After a whole step that left this share of the implicit Euler equation's residual. */
    PseudoTime afterStep(double left) {
        double next = share * Math.max(0.1, Math.min(0.7, 1.5 * left));
        return new PseudoTime(rates, next * GROWTH < 1 ? 0 : next, attempts);
    }
}
