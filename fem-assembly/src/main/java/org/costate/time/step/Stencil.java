package org.costate.time.step;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.costate.linalg.Vectors;
import org.costate.model.CaseDefinition;
import org.costate.model.Model;
import org.costate.time.term.StateNodes;

/**
 * The difference formulas of a scheme: rate j is Σ c[j][a] u[k+1-a]. A state without a time derivative is never
 * averaged, and has its newest value.
 */
public final class Stencil {
    private final CaseDefinition.Time time;
    private final double[][] first;
    private final double[][] later;
    private final double theta;

    /** The entries of a full vector that have no time derivative. */
    private final int[] algebraic;

    public Stencil(StateNodes nodes, CaseDefinition.Time time) {
        this.time = time;
        double r = time.steps() / time.end();
        theta = switch (time.scheme()) {
            case BACKWARD_EULER -> 1;
            case CRANK_NICOLSON -> 0.5;
            case CENTRAL -> 0;
        };
        if (isCentral()) {
            // The start is at rest: u[-1] = u[1].
            first = new double[][] {{0, 1, 0}, {0, 0, 0}, {2 * r * r, -2 * r * r, 0}};
            later = new double[][] {{0, 1, 0}, {r / 2, 0, -r / 2}, {r * r, -2 * r * r, r * r}};
        } else {
            first = new double[][] {{theta, 1 - theta}, {r, -r}};
            later = first;
        }
        Model model = nodes.space().model();
        algebraic = model.states().stream()
                .map(Model.State::field)
                .filter(field -> model.timeOrder(field.index()) == 0)
                .flatMapToInt(field -> IntStream.range(0, field.components())
                        .flatMap(c -> Arrays.stream(nodes.all().ownedEntries(field.index(), c))))
                .toArray();
    }

    public int steps() {
        return time.steps();
    }

    public double stepSize() {
        return time.end() / time.steps();
    }

    /** The time after some steps. */
    public double time(int level) {
        return time.end() * level / time.steps();
    }

    /** The number of levels in a step, which is also the number of rates. */
    public int width() {
        return later.length;
    }

    boolean isCentral() {
        return time.scheme() == CaseDefinition.Scheme.CENTRAL;
    }

    /** The time at which a step evaluates the form. */
    double formTime(int step) {
        return time.end() * (step + theta) / time.steps();
    }

    /** The derivative of a rate by the newest level, for a state with a time derivative. */
    double leading(int step, int rate) {
        return coefficients(step)[rate][0];
    }

    /** Writes the rates of the step that ends in a frame. */
    void rates(Frame frame, double[][] rates) {
        double[][] c = coefficients(frame.level() - 1);
        double[][] u = frame.history();
        for (int rate = 0; rate < c.length; rate++) {
            if (isCentral()) {
                combine(c[rate], u[0], u[1], u[2], rates[rate]);
            } else {
                combine(c[rate][0], u[0], c[rate][1], u[1], rates[rate]);
            }
        }
        for (int entry : algebraic) {
            rates[0][entry] = u[0][entry];
        }
    }

    /** The transpose of {@link #rates}. It adds to the levels, newest first, and leaves the pulls zero. */
    void distribute(int step, double[][] pulls, double[][] levels) {
        double[][] c = coefficients(step);
        for (int entry : algebraic) {
            levels[0][entry] += pulls[0][entry];
            pulls[0][entry] = 0;
        }
        for (int rate = 0; rate < c.length; rate++) {
            for (int age = 0; age < c.length; age++) {
                if (c[rate][age] != 0) {
                    Vectors.add(levels[age], c[rate][age], pulls[rate]);
                }
            }
            Arrays.fill(pulls[rate], 0);
        }
    }

    private double[][] coefficients(int step) {
        return step == 0 ? first : later;
    }

    private static void combine(double a, double[] x, double b, double[] y, double[] result) {
        for (int i = 0; i < result.length; i++) {
            result[i] = a * x[i] + b * y[i];
        }
    }

    private static void combine(double[] factors, double[] x, double[] y, double[] z, double[] result) {
        double a = factors[0];
        double b = factors[1];
        double c = factors[2];
        for (int i = 0; i < result.length; i++) {
            result[i] = a * x[i] + b * y[i] + c * z[i];
        }
    }
}
